#pragma once

/// What follows from a parareal run's numbers: its speedups and its warnings.

#include "libcore/speedup.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// Fills in the speedups over the serial fine solver and the predictions, from the entry's wall
/// times, `costs` and the model of the run.
void set_speedups(PararealRun& entry, const SpeedupTerms& costs, const CostModel& model,
                  Deployment deployment);

/// Adds the speedups over the entry's best serial method.
void set_net_speedups(PararealRun& entry);

/// Warns where the entry's history shows that the answer is not what the user will take it for.
/// After `exact_after` iterations parareal is the fine solution.
void warn_about_convergence(PararealRun& entry, const RunSpec& run, int exact_after);

/// Warns if the error is so large that the speedups mean nothing.
void warn_about_wrong_answer(PararealRun& entry, int exact_after);

}  // namespace apint
