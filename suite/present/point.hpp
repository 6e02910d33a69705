#pragma once

#include <optional>
#include <vector>

namespace apint::present {

/// How far a value that is shown or judged can be trusted, from the best to the worst.
enum class PointStatus {
  good,
  below_accuracy,  ///< An error too small for the reference to measure.
  not_converged,   ///< The last value of a run that missed its tolerance.
  diverged,
  missing,  ///< Not computed, or not finite.
  unmet     ///< The run does not meet the condition asked for.
};

struct Point {
  std::optional<double> x{}, y{};
  PointStatus status = PointStatus::good;
};

/// The point with the largest or smallest y. If none has a y, the one with the best status.
Point extreme_point(const std::vector<Point>& points, bool largest);

/// The least-squares slope of log y against log x, over the good points.
std::optional<double> log_slope(const std::vector<Point>& points);

struct Order {
  double value;
  double shortest, longest;  ///< The steps between which it was fitted.
};

/// The slope of error (y) against step (x), over the shortest steps at which the errors still fall
/// steadily. Nothing if they fall nowhere.
std::optional<Order> observed_order(std::vector<Point> errors);

}  // namespace apint::present
