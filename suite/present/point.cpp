#include "suite/present/point.hpp"

#include <cmath>
#include <utility>

namespace apint::present {

Point extreme_point(const std::vector<Point>& points, bool largest) {
  Point best{.status = PointStatus::unmet};
  for (const Point& point : points) {
    const bool better = point.y ? !best.y || (largest ? point.y > best.y : point.y < best.y)
                                : !best.y && point.status <= best.status;
    if (better) best = point;
  }
  return best;
}

std::optional<double> log_slope(const std::vector<Point>& points) {
  std::vector<std::pair<double, double>> logs;
  for (const Point& point : points) {
    if (point.status == PointStatus::good && point.x > 0.0 && point.y > 0.0)
      logs.emplace_back(std::log(*point.x), std::log(*point.y));
  }
  if (logs.size() < 2) return std::nullopt;
  double mean_x = 0;
  double mean_y = 0;
  for (const auto& [x, y] : logs) {
    mean_x += x;
    mean_y += y;
  }
  mean_x /= static_cast<double>(logs.size());
  mean_y /= static_cast<double>(logs.size());
  double xx = 0;
  double xy = 0;
  for (const auto& [x, y] : logs) {
    xx += (x - mean_x) * (x - mean_x);
    xy += (x - mean_x) * (y - mean_y);
  }
  return xx > 1e-20 ? std::optional(xy / xx) : std::nullopt;
}

}  // namespace apint::present
