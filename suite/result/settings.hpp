#pragma once

/// The settings of each run, from the descriptor that a result holds. They are read without a
/// registry, since the result may come from a program with problems and methods of its own.

#include <map>
#include <string>

#include "suite/io/json.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// Of a solver, or of the innermost one if it is itself parareal.
struct SolverSettings {
  Numbers steps{}, tolerances{};  ///< Several, if the solver is graded.
  Number cutoff{};
};

struct RunSettings {
  const Json* entry;  ///< In the result's descriptor; never null.
  Json problem;       ///< Its own or the descriptor's, without its diagnostics.
  std::string equation;
  SolverSettings coarse, fine;  ///< A serial run's solver is `fine`.
};

struct Settings {
  explicit Settings(const Result& result);

  std::string description;
  std::map<std::string, RunSettings> runs;  ///< For each run of the result, by name.
};

}  // namespace apint
