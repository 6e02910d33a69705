#include <algorithm>
#include <cmath>

#include "suite/present/point.hpp"

namespace apint::present {
namespace {

using Points = std::vector<Point>;

/// Errors that fall more slowly than this power of the step count as level.
constexpr double least_order = 0.5;
/// A larger error says nothing about the step.
constexpr double largest_fitted_error = 0.5;

Order fit(Points::const_iterator first, Points::const_iterator last) {
  return {log_slope({first, last + 1}).value_or(0), *last->x, *first->x};
}

bool falls(Points::const_iterator from) {
  return fit(from, from + 1).value >= least_order;
}

/// A floor starts where the errors stop falling and never get ten times smaller. Drops it, and the
/// errors to which it adds a fifth or more.
void drop_floor(Points& errors) {
  for (auto point = errors.begin(); errors.end() - point > 1; ++point) {
    const double floor = std::min(*point[0].y, *point[1].y);
    if (falls(point) ||
        std::any_of(point, errors.end(), [&](const Point& p) { return p.y < floor / 10; }))
      continue;
    errors.erase(point, errors.end());
    while (!errors.empty() && errors.back().y < 5 * floor) errors.pop_back();
    return;
  }
}

}  // namespace

std::optional<Order> observed_order(std::vector<Point> errors) {
  std::erase_if(errors, [](const Point& p) {
    return p.status != PointStatus::good || !(p.x > 0.0 && p.y > 0.0 && p.y < largest_fitted_error);
  });
  std::ranges::sort(errors, std::greater(), &Point::x);
  errors.erase(std::unique(errors.begin(), errors.end(),
                           [](const Point& a, const Point& b) { return a.x == b.x; }),
               errors.end());
  drop_floor(errors);
  if (errors.size() < 2) return std::nullopt;
  const auto last = errors.cend() - 1;
  auto first = last;
  while (first != errors.begin() && falls(first - 1)) --first;
  if (first == last) return std::nullopt;
  const Order finest = fit(last - std::min<std::ptrdiff_t>(2, last - first), last);
  // A floor that the last errors only approach bends the curve. Go back to where it is straight.
  for (auto end = last; end - first >= 2 && last - end <= 3; --end) {
    const Order order = fit(end - 2, end);
    if (std::abs(fit(end - 1, end).value - order.value) < 0.025 * order.value) {
      return order.value > finest.value ? order : finest;
    }
  }
  return finest;
}

}  // namespace apint::present
