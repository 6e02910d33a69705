#pragma once

/// What is needed of the descriptor in a result. It is read without a registry, since the result
/// may come from a program with problems and methods of its own.

#include <map>
#include <string>

#include "suite/io/faults.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// Of a solver, or of the innermost one if it is itself parareal.
struct SolverSettings {
  Numbers steps{}, tolerances{};  ///< Several, if the solver is graded.
  Number cutoff{};
};

struct RunSettings {
  const Json* entry;  ///< In the result's descriptor; never null.
  Json problem;       ///< Its own or the descriptor's, without what only observes it.
  std::string equation;
  SolverSettings coarse, fine;  ///< A serial run's solver is `fine`.
};

struct Settings {
  explicit Settings(const Result& result);

  std::string description;
  std::map<std::string, RunSettings> runs;  ///< For each run of the result, by name.
};

/// The estimated error of the reference that a run was measured against.
Number reference_accuracy(const Result& result, const RunBase& run);

/// The seconds of a whole solve, with its set-up.
inline Number whole_seconds(Number solve, Number setup) {
  return solve ? Number(*solve + setup.value_or(0)) : std::nullopt;
}
inline Number rival_seconds(const PararealRun& run) {
  return run.best_serial ? whole_seconds(run.best_serial->seconds, run.best_serial->setup)
                         : std::nullopt;
}

/// The same processor and as many cores, whatever the nodes' names.
inline bool like_machines(const Provenance& a, const Provenance& b) {
  return !a.cpu.empty() && a.cpu == b.cpu && (a.machine == b.machine || a.cores == b.cores);
}

}  // namespace apint
