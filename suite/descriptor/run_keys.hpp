#pragma once

#include "suite/descriptor/descriptor.hpp"
#include "suite/io/keys.hpp"

namespace apint {

/// `run` comes with its problem.
void declare_run(Keys& keys, const Registry& registry, RunSpec& run);

/// A required key that holds a solver, for slices of that length.
SolverSpec declare_solver(Keys& keys, const Key& key, const Registry& registry,
                          const ProblemSpec& problem, double slice_length);

void declare_sweep(Keys& keys, const std::string& help);

}  // namespace apint
