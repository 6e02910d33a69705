#include "suite/present/point.hpp"

#include "libcore/equation/matrix.hpp"

namespace apint::present {

Point extreme_point(const std::vector<Point>& points, bool largest) {
  Point best{.standing = Standing::unmet};
  for (const Point& point : points) {
    const bool better = point.y ? !best.y || (largest ? point.y > best.y : point.y < best.y)
                                : !best.y && point.standing <= best.standing;
    if (better) best = point;
  }
  return best;
}

std::optional<double> log_slope(const std::vector<Point>& points) {
  Eigen::Matrix2Xd logs(2, points.size());
  Eigen::Index count = 0;
  for (const Point& point : points) {
    if (point.standing == Standing::good && point.x > 0.0 && point.y > 0.0) {
      logs.col(count++) << std::log(*point.x), std::log(*point.y);
    }
  }
  if (count < 2) return std::nullopt;
  const Eigen::Matrix2Xd d = logs.leftCols(count).colwise() - logs.leftCols(count).rowwise().mean();
  const double spread = d.row(0).squaredNorm();
  return spread > 1e-20 ? std::optional(d.row(0).dot(d.row(1)) / spread) : std::nullopt;
}

}  // namespace apint::present
