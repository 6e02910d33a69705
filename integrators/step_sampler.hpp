#pragma once

#include "integrators/solver.hpp"
#include "libcore/timing.hpp"

namespace apint {

/// A solver as a run uses it.
struct SolverInUse {
  const Solver& solver;
  double slice_length;
  double steps_per_slice;  ///< The mean, where they vary.
  bool lanes = false;      ///< If the solver has lanes, a step is that of a whole batch.
};

/// Samples the seconds of one step from `initial`, in calls no longer than a slice and not much
/// longer than a sample. The ranks of `group` share the solver, and all call this and the sampler.
/// The solver and the state must outlive it.
Sampler step_sampler(const Comm& group, ConstModes initial, const SolverInUse& use);

}  // namespace apint
