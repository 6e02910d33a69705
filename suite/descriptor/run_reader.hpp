#pragma once

#include <functional>

#include "suite/descriptor/descriptor.hpp"
#include "suite/descriptor/problem_reader.hpp"

namespace apint {

/// Reads what follows a run's name and problem. `fits` is asked, once the run's type and slices are
/// known, whether there is the memory to build its problem.
void read_run(ObjectReader& reader, ProblemReader& problem, const Registry& registry,
              const std::function<bool()>& fits, RunSpec& run);

}  // namespace apint
