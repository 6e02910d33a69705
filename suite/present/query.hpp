#pragma once

#include <optional>
#include <vector>

#include "suite/present/experiment.hpp"

namespace apint::present {

struct Answer {
  std::vector<Point> points{};  ///< One for each run that the query names, in the order of x.
  Runs runs{};                  ///< Those that meet its condition.
  std::optional<Cell> error{};  ///< If it reads a speedup: the largest error of these runs.
};

/// The one place where users' paths are looked up in a result.
Answer answer(const Experiment& experiment, const Query& query);

/// The larger of two errors. One that is unknown is larger than any other.
std::optional<Cell> worse_error(const std::optional<Cell>& a, const std::optional<Cell>& b);

}  // namespace apint::present
