#pragma once

#include "suite/run/initial_value_problem.hpp"
#include "suite/run/progress.hpp"
#include "suite/tune/goal.hpp"

namespace apint {

/// The parameters with the shortest predicted time, set-up included, that were found to meet the
/// goal over the whole interval of `run`. Throws Stopped if asked to.
TunedChoice search_parameters(const InitialValueProblem& ivp, const RunSpec& run,
                              const FullRegistry& registry, const TuningGoal& goal,
                              Progress& progress);

}  // namespace apint
