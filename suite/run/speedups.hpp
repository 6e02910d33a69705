#pragma once

/// The speedups of a parareal run, from its times and costs (docs/speedup.md).

#include "libcore/speedup.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// Fills in the speedups over the serial fine solver and the predictions, from the entry's wall
/// times, `costs` and the model of the run.
void set_speedups(PararealRun& entry, const SpeedupTerms& costs, const CostModel& model,
                  Deployment deployment);

/// Adds the speedups over the entry's best serial method. The measured one needs its repeats.
void set_net_speedups(PararealRun& entry);

}  // namespace apint
