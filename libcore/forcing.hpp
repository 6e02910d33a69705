#pragma once

#include "apint/problem.hpp"

namespace apint {

/// The longest step with which an adaptive method cannot step over a pulse of the forcing in
/// 0 ≤ t ≤ `duration`. Infinite if N has no pulse, or does not depend on t.
///
/// It samples N in time, near the state u: at least as finely as a method with `shortest_step`
/// would, and some thousands of times if N is cheap. A pulse between all samples is not found.
double step_for_pulses(const Problem& problem, ConstModes u, double duration, double shortest_step);

}  // namespace apint
