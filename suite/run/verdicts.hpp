#pragma once

/// What follows from a parareal run's numbers: its speedups and its warnings.

#include "libcore/speedup.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// Fills in the speedups and the predictions, from the entry's wall times and `costs`.
void set_speedups(PararealRun& entry, const CostModel& costs, Deployment deployment);

/// Warns where the entry's history shows that the answer is not what the user will take it for.
void warn_about_convergence(PararealRun& entry, const RunSpec& run);

}  // namespace apint
