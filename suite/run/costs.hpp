#pragma once

#include <vector>

#include "integrators/solver.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// A solver as a run uses it.
struct SolverInUse {
  const Solver& solver;
  double slice_length;
  double steps_per_slice;  ///< The mean, for an adaptive method.
};

/// Times solvers from `initial` on rank 0, while its group helps where a solver is shared and all
/// other ranks sleep. Collective. `coarse` may be null.
CostSamples sample_costs(const Comm& comm, const Comm& group, ConstModes initial,
                         const SolverInUse& fine, const SolverInUse* coarse);

/// The least of a few short timings of one step, on this rank alone.
double quiet_step_seconds(ConstModes initial, const SolverInUse& use);

/// τc/τf, as the median over neighbouring samples.
double coarse_slice_in_fine_steps(const CostSamples& samples);

/// NaN for no values.
double median(std::vector<double> values);

}  // namespace apint
