#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "apint/problem.hpp"

namespace apint {

struct InitialTable {
  /// The fields that have a column, in the order of the grid.
  std::map<std::string, std::vector<double>> fields;
  bool has_coordinates = false;
};

/// Initial fields from a table with a column per field and a row per grid point, as docs/data.md
/// describes it. Throws InputError with `source`, the line and the cause.
InitialTable parse_initial_csv(std::string_view bytes, const std::string& source,
                               const std::vector<std::string>& fields,
                               const std::vector<Axis>& axes);

}  // namespace apint
