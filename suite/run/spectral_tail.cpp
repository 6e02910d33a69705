#include "suite/run/spectral_tail.hpp"

#include <algorithm>
#include <cmath>

#include "libcore/fields.hpp"

namespace apint {

std::optional<double> spacing_of(const Axis& axis) {
  const std::vector<double>& x = axis.points;
  if (x.size() < 2) return std::nullopt;
  const double spacing = (x.back() - x.front()) / static_cast<double>(x.size() - 1);
  for (std::size_t j = 1; j < x.size(); ++j) {
    if (std::abs(x[j] - x[j - 1] - spacing) > 1e-6 * std::abs(spacing)) return std::nullopt;
  }
  return spacing;
}

SpectralTail::SpectralTail(const Problem& problem) {
  std::size_t stride = 1;
  for (const Axis& axis : problem.axes) {
    if (axis.points.size() >= 5 && spacing_of(axis))
      directions_.emplace_back(axis.points.size(), stride);
    stride *= axis.points.size();
  }
}

double SpectralTail::operator()(std::span<const double> values) {
  double tail = 0;
  for (Direction& along : directions_) {
    const std::size_t n = along.line.size();
    const std::size_t highest = (n - 1) / 2;
    for (std::size_t j = 0; j < values.size() / n; ++j) {
      const std::size_t start = j / along.stride * along.stride * n + j % along.stride;
      for (std::size_t i = 0; i < n; ++i) along.line[i] = values[start + i * along.stride];
      along.plan.execute();
      const auto amplitudes = [&](std::size_t after, std::size_t last) {
        double sum = 0;
        for (std::size_t k = after + 1; k <= last; ++k)
          sum += std::sqrt(std::norm(along.spectrum[k]));
        return 2 * sum / static_cast<double>(n);
      };
      const double third = amplitudes(highest / 2, 3 * highest / 4);
      const double fourth = amplitudes(3 * highest / 4, n / 2);
      tail = std::max(tail, fourth < third ? fourth * fourth / third : fourth);
    }
  }
  return tail == 0 ? 0 : tail / max_norm(values);
}

}  // namespace apint
