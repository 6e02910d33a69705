#pragma once

#include <span>

#include "suite/run/checkpoint.hpp"
#include "suite/run/initial_value_problem.hpp"

namespace apint {

/// A slice end of some run, and where its state is kept.
struct OutputTime {
  double time;
  Trajectory* states;
  int slice;
};

/// Solves to convergence through the output times, which rise, beside a second
/// solution that checks the first, until the two agree to `accuracy` or no refinement is left. Goes
/// on from the checkpoint's stage if there is one. Collective.
ReferenceSummary solve_reference(const Comm& comm, const InitialValueProblem& ivp,
                                 std::span<const OutputTime> times, std::optional<double> accuracy,
                                 Checkpoint& checkpoint, Progress& progress);

}  // namespace apint
