#include "libcore/equation/assembly.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "libcore/fft.hpp"

namespace apint {

std::size_t padded_points(std::size_t grid_points, int factors) {
  // A product of p waves with |k| ≤ K aliases onto none of them on (p + 1) K + 1 points.
  const std::size_t highest = (grid_points - 1) / 2;
  return fast_fft_size(static_cast<std::size_t>(factors + 1) * highest + 1, 8);
}

std::vector<Axis> axes_of(const PeriodicEquation& equation, std::size_t points) {
  std::vector<Axis> axes;
  for (const double length : equation.lengths) {
    const double origin = equation.origins.empty() ? 0 : equation.origins[axes.size()];
    Axis axis{axes.empty() ? "x" : "y", std::vector<double>(points)};
    for (std::size_t j = 0; j < points; ++j) {
      axis.points[j] = origin + length * static_cast<double>(j) / static_cast<double>(points);
    }
    axes.push_back(std::move(axis));
  }
  return axes;
}

void require_common(std::size_t fields, std::size_t most, bool has_general_part,
                    std::optional<double> epsilon, int degree, int polynomial_degree) {
  if (fields == 0 || fields > most) {
    throw std::invalid_argument(
        fmt::format("an equation has from 1 to {} fields, not {}", most, fields));
  }
  if (has_general_part && !epsilon) {
    throw std::invalid_argument("with 'general_linear' the equation needs 'epsilon'");
  }
  if (epsilon && !(std::isfinite(*epsilon) && *epsilon > 0)) {
    throw std::invalid_argument("'epsilon' must be positive and finite");
  }
  if (std::min(degree, polynomial_degree) < 0) {
    throw std::invalid_argument("'degree' and 'polynomial_degree' must be at least 0");
  }
}

}  // namespace apint
