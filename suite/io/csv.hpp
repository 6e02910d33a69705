#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "apint/problem.hpp"

namespace apint {

/// Initial fields from a table with a column per field and a row per grid point, the first axis
/// running fastest. Returns the columns found, under the names in `fields`. Columns named like
/// `axes` are checked against the grid. Throws InputError with `source`, the line and the cause.
std::map<std::string, std::vector<double>> parse_initial_csv(std::string_view bytes,
                                                             const std::string& source,
                                                             const std::vector<std::string>& fields,
                                                             const std::vector<Axis>& axes);

}  // namespace apint
