#pragma once

#include <optional>

#include "suite/run/bench.hpp"

namespace apint {

struct TuningGoal {
  int ranks = 1;
  double error = 0;                 ///< Against the fine solution.
  std::optional<double> seconds{};  ///< For the search. By default it follows the problem's size.
};

struct TunedChoice {
  int slices;
  SolverSpec coarse;
  int iterations;
};

/// The parameters with the highest predicted speedup found that meet the goal over the whole
/// interval of `run`, with its fine solver. Nothing if none do.
std::optional<TunedChoice> search_parameters(Instance& instance, const RunSpec& run,
                                             const Registry& registry, const TuningGoal& goal,
                                             Progress& progress);

}  // namespace apint
