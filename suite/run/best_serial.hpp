#pragma once

#include <optional>

#include "suite/run/reference.hpp"

namespace apint {

/// A serial solve over a run's interval.
struct SerialChoice {
  SolverSpec solver;
  double error;
  double seconds;
};

/// Searches each method without averaging for the longest step, or the loosest tolerance, whose
/// error is at most `target`, and returns the fastest. `fine` is the run's own fine solver, which
/// competes too, and takes `fine_steps` steps in a slice. Collective.
std::optional<SerialChoice> find_best_serial(const Bench& bench, const RunSpec& run,
                                             const Reference& reference, const SerialChoice& fine,
                                             double fine_steps, double target);

}  // namespace apint
