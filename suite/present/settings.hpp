#pragma once

/// What is needed of the descriptor in a result. It is read without a registry, since the result
/// may come from a program with problems and methods of its own.

#include <map>
#include <string>

#include "suite/io/faults.hpp"
#include "suite/result/result.hpp"

namespace apint {

struct SolverSettings {
  Number step{}, tolerance{};  ///< The largest, if they are graded.
  Number cutoff{};
};

/// The pointers are into the result's descriptor, and never null.
struct RunSettings {
  const Json* entry;
  const Json* problem;  ///< Its own, or else the descriptor's.
  std::string equation;
  SolverSettings coarse, fine;  ///< A serial run's solver is `fine`.
};

struct Settings {
  explicit Settings(const Result& result);

  std::string description;
  std::map<std::string, RunSettings> runs;  ///< For each run of the result, by name.
};

/// The same processor and as many cores, whatever the nodes' names.
inline bool like_machines(const Provenance& a, const Provenance& b) {
  return !a.cpu.empty() && a.cpu == b.cpu && (a.machine == b.machine || a.cores == b.cores);
}

}  // namespace apint
