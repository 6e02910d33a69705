#pragma once

#include <optional>
#include <vector>

#include "suite/present/experiment.hpp"

namespace apint::present {

struct QueryResult {
  std::vector<Point> points{};  ///< One for each run that the query names, in the order of x.
  Runs runs{};                  ///< Those that meet its condition.
  std::optional<QuotedError> error{};  ///< If it reads a speedup: the largest error of these runs.
};

/// Evaluates the formulas of a declared figure or claim, whose names are paths in a result.
QueryResult run_query(const Experiment& experiment, const Query& query);

/// The larger of two errors. One that is unknown is larger than any other.
std::optional<QuotedError> worse_error(const std::optional<QuotedError>& a,
                                       const std::optional<QuotedError>& b);

}  // namespace apint::present
