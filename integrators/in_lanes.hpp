#pragma once

#include "integrators/step_size.hpp"
#include "integrators/stepper.hpp"
#include "libcore/lanes/lane_term.hpp"
#include "libcore/slice_solver.hpp"

namespace apint {

/// A built-in method that crosses slices of `length` with a state in each lane. Idle lanes repeat
/// the last state and are not counted. Even a lone state goes this way, so that its bits do not
/// depend on the others. The arguments that are references must outlive it.
Advance in_lanes(const Scheme& scheme, const Problem& problem, LaneTerm& term, Evaluations& counted,
                 double length, const StepSize& step);

}  // namespace apint
