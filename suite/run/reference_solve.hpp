#pragma once

#include <span>

#include "suite/run/bench.hpp"

namespace apint {

/// A slice end of some run, and where its state is kept.
struct Stop {
  double time;
  Trajectory* states;
  int slice;
};

/// Solves to convergence through the stops, which are in the order of time, beside a second
/// solution that checks the first. Goes on from the journal's stage if there is one. Collective.
ReferenceSummary solve_reference(const Bench& bench, std::span<const Stop> stops);

/// True if damping, not accuracy, would set the step of an adaptive method.
bool has_stiff_damping(const Problem& problem);

}  // namespace apint
