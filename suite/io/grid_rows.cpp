#include "suite/io/grid_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "libcore/fields.hpp"
#include "suite/io/csv_cells.hpp"

namespace apint::csv {
namespace {

constexpr std::size_t no_row = -1;
constexpr const char* another_grid =
    "that is another grid, with wider cells, since a periodic grid leaves out the end point; "
    "sample the fields without it (endpoint=False in NumPy), or give one row more";

/// Only an evenly spaced axis is taken as periodic.
std::optional<double> period_of(const Axis& axis) {
  const std::vector<double>& x = axis.points;
  if (x.size() < 2) return std::nullopt;
  const auto n = static_cast<double>(x.size());
  const double cell = (x.back() - x[0]) / (n - 1);
  return std::abs(x[1] - x[0] - cell) < 1e-6 * cell ? std::optional(n * cell) : std::nullopt;
}

/// The grid point of each coordinate. The tolerance lets rounded values pass, but not a grid that
/// is shifted by half a cell.
std::vector<std::size_t> positions_along(const Axis& axis, const std::vector<double>& values,
                                         const std::vector<std::size_t>& lines) {
  const std::vector<double>& x = axis.points;
  const auto n = static_cast<double>(x.size());
  const auto period = period_of(axis);
  const double cell = x.size() > 1 ? std::abs(x[1] - x[0]) : 0;
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  std::vector<std::size_t> positions;
  for (const double value : values) {
    const auto nearer = [&](double a, double b) {
      return std::abs(a - value) < std::abs(b - value);
    };
    const double steps =
        period ? std::round((value - x[0]) / *period * n)
               : static_cast<double>(std::min_element(x.begin(), x.end(), nearer) - x.begin());
    const double wanted = period ? x[0] + steps * *period / n : x[static_cast<std::size_t>(steps)];
    const std::size_t line = lines[positions.size()];
    if (period && (value - *lowest > *period + cell / 2 || std::abs(steps) > 1e3 * n)) {
      throw LineError(line, fmt::format("{} runs from {} to {}, but the grid has the period {:.9g}",
                                        axis.name, *lowest, *highest, *period));
    }
    if (!(std::abs(value - wanted) <= std::max(cell / 4, 1e-5 * std::abs(wanted)))) {
      const bool has_both_ends = period && std::abs(*highest - *lowest - *period) < cell / 4;
      throw LineError(
          line, fmt::format(
                    "{} is {}, but the grid has {:.9g} nearest to it; {}", axis.name, value, wanted,
                    has_both_ends && values.size() % x.size() == 0
                        ? fmt::format("the table has both ends of the period: {}", another_grid)
                        : fmt::format("its {} points run from {:.9g} to {:.9g}", x.size(),
                                      x.front(), x.back())));
    }
    positions.push_back(static_cast<std::size_t>(steps - n * std::floor(steps / n)));
  }
  return positions;
}

/// The grid point of each row, on a grid with `extra` more points along each axis. Along axes
/// without a column, rows come in the order of the grid.
std::vector<std::size_t> points_of(const Rows& rows, const std::vector<Axis>& axes,
                                   std::size_t extra) {
  std::vector<std::size_t> points(rows.lines.size());
  std::vector<std::size_t> strides{1};
  for (std::size_t a = 0; a < axes.size(); ++a) {
    strides.push_back(strides[a] * axes[a].points.size());
    if (rows.coordinates[a].empty()) continue;
    const auto positions = positions_along(axes[a], rows.coordinates[a], rows.lines);
    for (std::size_t r = 0; r < points.size(); ++r) points[r] += positions[r] * strides[a];
  }
  std::vector<std::size_t> seen(strides.back());
  for (std::size_t& point : points) {
    std::size_t rest = seen[point]++;
    for (std::size_t a = 0; a < axes.size(); ++a) {
      if (!rows.coordinates[a].empty()) continue;
      const std::size_t n = axes[a].points.size();
      point += rest % (n + extra) % n * strides[a];
      rest /= n + extra;
    }
  }
  return points;
}

/// The largest eighth difference of a periodic sequence.
double roughness(std::vector<double> values) {
  for (int order = 0; order < 8; ++order) {
    values.push_back(values[0]);
    for (std::size_t j = 0; j + 1 < values.size(); ++j) values[j] -= values[j + 1];
    values.pop_back();
  }
  return max_norm(values);
}

/// The first and last values of every grid line may be equal by chance or by symmetry. The last
/// point is taken to repeat the first if the fields are much smoother without it.
EndPoint end_point_along(std::span<const std::vector<double>> fields, std::size_t n,
                         std::size_t stride) {
  double with_last = 0;
  double without_last = 0;
  std::vector<double> line(n);
  for (const std::vector<double>& field : fields) {
    const double noise = 1e-13 * max_norm(field);
    for (std::size_t j = 0; j < field.size() / n; ++j) {
      for (std::size_t i = 0; i < n; ++i)
        line[i] = field[(j / stride * n + i) * stride + j % stride];
      if (!ends_meet(line[0], line[1], line[n - 2], line[n - 1])) {
        if (line[0] == line[n - 1] || max_norm(line) <= noise) continue;
        return EndPoint::left_out;
      }
      with_last = std::max(with_last, roughness(line));
      without_last = std::max(without_last, roughness({line.begin(), line.end() - 1}));
    }
  }
  if (n >= 6 && 2 * without_last < with_last) return EndPoint::included;
  return with_last > 0 ? EndPoint::perhaps_included : EndPoint::left_out;
}

}  // namespace

bool ends_meet(double first, double second, double before_last, double last) {
  return std::abs(last - first) <
         1e-3 * std::min(std::abs(second - first), std::abs(last - before_last));
}

EndPoint end_point_of(std::span<const std::vector<double>> fields, const std::vector<Axis>& axes) {
  EndPoint found = EndPoint::left_out;
  std::size_t stride = 1;
  for (const Axis& axis : axes) {
    const std::size_t n = axis.points.size();
    if (n >= 4 && period_of(axis)) found = std::max(found, end_point_along(fields, n, stride));
    stride *= n;
  }
  return found;
}

std::vector<std::size_t> rows_on_grid(const Rows& rows, const std::vector<Axis>& axes,
                                      std::size_t last_line) {
  std::size_t wanted = 1;
  std::size_t with_ends = 1;
  std::size_t given_axes = 0;
  for (std::size_t a = 0; a < axes.size(); ++a) {
    wanted *= axes[a].points.size();
    with_ends *= axes[a].points.size() + (period_of(axes[a]) ? 1 : 0);
    given_axes += rows.coordinates[a].empty() ? 0 : 1;
  }
  const std::size_t count = rows.lines.size();
  const std::string miscount =
      fmt::format("found {} rows of values; expected {}, one for each grid point", count, wanted);
  const bool may_have_ends = given_axes == axes.size() ? count > wanted && count <= with_ends
                                                       : given_axes == 0 && count == with_ends;
  if (count != wanted && !may_have_ends) throw LineError(last_line, miscount);
  if (given_axes == 0 && count == wanted && end_point_of(rows.fields, axes) == EndPoint::included) {
    throw LineError(last_line,
                    fmt::format("the last values repeat the first, so the table has both ends of "
                                "the period: {}. If they are meant, add a column for each axis",
                                another_grid));
  }

  std::vector<double> tolerances;
  for (const auto& field : rows.fields) tolerances.push_back(1e-4 * max_norm(field));
  const std::vector<std::size_t> points = points_of(rows, axes, count == wanted ? 0 : 1);
  std::vector<std::size_t> row_of(wanted, no_row);
  for (std::size_t r = 0; r < count; ++r) {
    std::size_t& kept = row_of[points[r]];
    if (kept == no_row) {
      kept = r;
      continue;
    }
    double offset = 0;
    double distance = 0;
    for (std::size_t a = 0; a < axes.size(); ++a) {
      const std::vector<double>& x = rows.coordinates[a];
      const double periods = x.empty() ? 0 : (x[r] - x[kept]) / period_of(axes[a]).value_or(1);
      offset += periods;
      distance += std::abs(periods);
    }
    if (count == wanted || (given_axes > 0 && distance < 0.5)) {
      throw LineError(
          rows.lines[r],
          fmt::format("the row is for the same grid point as that on line {}{}", rows.lines[kept],
                      distance < 0.5 ? "" : ", a period away: " + std::string(another_grid)));
    }
    for (std::size_t f = 0; f < rows.fields.size(); ++f) {
      const std::vector<double>& field = rows.fields[f];
      if (field.empty() || std::abs(field[r] - field[kept]) <= tolerances[f]) continue;
      throw LineError(rows.lines[r],
                      fmt::format("{}; a row for the end point may be added, but must repeat line "
                                  "{}, and has {} for {}",
                                  miscount, rows.lines[kept], field[r], field[kept]));
    }
    if (offset < -0.5) kept = r;  // The start of the period counts, in whatever order rows come.
  }
  if (std::count(row_of.begin(), row_of.end(), no_row) > 0) {
    throw LineError(last_line, miscount + ", and some grid points have none");
  }
  return row_of;
}

}  // namespace apint::csv
