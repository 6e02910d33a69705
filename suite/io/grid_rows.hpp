#pragma once

/// Putting the rows of a table on a periodic grid.

#include <cstddef>
#include <span>
#include <vector>

#include "apint/problem.hpp"

namespace apint::csv {

struct Rows {
  std::vector<std::size_t> lines;
  /// A column for each field and for each axis, empty if the table has none.
  std::vector<std::vector<double>> fields, coordinates;
};

/// The row for each grid point: by its coordinates, modulo the period, or else by its position. A
/// row for the end point must repeat the first, and is left out. Throws LineError.
std::vector<std::size_t> rows_on_grid(const Rows& rows, const std::vector<Axis>& axes,
                                      std::size_t last_line);

/// True if the ends are far closer to each other than to their neighbours.
bool ends_meet(double first, double second, double before_last, double last);

/// Whether fields with a value for each grid point were sampled on a grid that has both ends of
/// the period, and so is a wider one.
enum class EndPoint { left_out, perhaps_included, included };
EndPoint end_point_of(std::span<const std::vector<double>> fields, const std::vector<Axis>& axes);

}  // namespace apint::csv
