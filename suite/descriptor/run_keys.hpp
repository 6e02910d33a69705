#pragma once

#include "suite/descriptor/descriptor.hpp"
#include "suite/io/keys.hpp"

namespace apint {

/// `run` comes with its problem.
void declare_run(Keys& keys, const FullRegistry& registry, RunSpec& run);

/// What a solver is for.
struct SolverUse {
  const FullRegistry& registry;
  const ProblemSpec& problem;
  double slice_length = 1;
  int slices = 1;     ///< Of the run.
  int levels = 0;     ///< Of parareal, around the solver.
  double solves = 1;  ///< In one slice of the run, for its serial fine solver.
  /// Of the level whose fine solver it is. No other solver can be graded.
  std::optional<int> iterations{};
};

/// A required key that holds a solver.
SolverSpec declare_solver(Keys& keys, const Key& key, const SolverUse& use);

/// A solver without grades or levels, as a descriptor gives it.
Json solver_json(const SolverSpec& solver);

/// The keys that every level of parareal has. `use` is that of its two solvers.
struct LevelKeys {
  int iterations;
  SolverSpec coarse, fine;
};
LevelKeys declare_level(Keys& keys, SolverUse use);

void declare_sweep(Keys& keys, const std::string& help);

}  // namespace apint
