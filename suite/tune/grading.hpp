#pragma once

#include <functional>
#include <optional>
#include <random>
#include <vector>

#include "integrators/solver.hpp"

namespace apint {

/// For each iteration, the cost of its fine solves over that of a given solver.
using Efforts = std::vector<double>;

/// Three significant digits, as a descriptor should show them.
double rounded(double value);

/// That solver with a grade for each effort: shorter steps, or a smaller tolerance.
SolverSpec with_efforts(SolverSpec solver, const Efforts& efforts);

/// The efforts that a run is likely to need if its error falls evenly to `goal`. Each keeps the
/// fine solver's own error, which is `fine_error` at effort 1, below that of its iteration.
Efforts likely_efforts(int iterations, double goal, double fine_error, int order);

/// Efforts near those, at random, and now and then for one iteration more or fewer.
Efforts shaken(Efforts efforts, bool last_is_free, std::mt19937& random);

/// Lowers a run's efforts as far as it still meets its goal.
struct GradeSearch {
  std::function<bool(const Efforts&)> meets_goal;
  std::function<double(const Efforts&)> speedup;
  std::function<bool()> has_time;
  bool last_is_free = false;

  /// From `start`, or from higher efforts if that fails. Nothing if effort 1 throughout fails too,
  /// or once there is little hope of a speedup above `to_beat`.
  [[nodiscard]] std::optional<Efforts> descend(Efforts start, double to_beat) const;
};

}  // namespace apint
