#pragma once

#include "integrators/step_sampler.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// Times solvers from `initial` on rank 0, while its group helps where a solver is shared and all
/// other ranks sleep. Collective. `coarse` may be null.
CostSamples sample_costs(const Comm& comm, const Comm& group, ConstModes initial,
                         const SolverInUse& fine, const SolverInUse* coarse);

}  // namespace apint
