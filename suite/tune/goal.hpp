#pragma once

#include <optional>

#include "integrators/solver.hpp"

namespace apint {

struct TuningGoal {
  int ranks = 1;
  double error = 0;
  std::optional<double> seconds{};  ///< For the search. By default it follows the problem's size.
  /// Otherwise the error is against the fine solution, whose step then stays as it is.
  bool against_reference = false;
  /// What the search may use.
  bool averaging = true, grading = true, lanes = true;
};

struct TunedChoice {
  int slices = 1;
  SolverSpec coarse{}, fine{};
  int iterations = 0;
  double speedup = 1;  ///< Modelled, with set-up, over the last grade of `fine` run serially.
  bool is_fine_alone = false;  ///< No parareal run met the goal. `coarse` is the fine solver.
};

}  // namespace apint
