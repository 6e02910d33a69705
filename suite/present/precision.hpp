#pragma once

#include <optional>
#include <string>
#include <vector>

#include "suite/io/json.hpp"
#include "suite/present/query.hpp"
#include "suite/present/table.hpp"

namespace apint::present {

/// Serial runs of one group, from the longest step or loosest tolerance to the finest.
struct MethodSeries {
  std::string group;
  std::vector<const Json*> runs;
};

/// Serial runs whose errors and costs can be compared: one problem over one interval.
struct PrecisionStudy {
  std::string setting;  ///< Such as "ε = 0.01, t ≤ 10".
  std::vector<MethodSeries> methods;
};

/// The studies of a result in which some group has more than one run. They point into `result`.
std::vector<PrecisionStudy> precision_studies(const Json& result);

/// A run's error against the number at `path`.
Point error_against(const Json& run, const char* path);

/// From the three shortest fixed steps whose errors the reference can measure.
std::optional<double> observed_order(const MethodSeries& method);

/// The observed orders, and the cheapest run for each error.
std::vector<Table> precision_tables(const Json& result);

}  // namespace apint::present
