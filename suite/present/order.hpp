#pragma once

#include <optional>
#include <vector>

#include "suite/present/point.hpp"

namespace apint::present {

struct Order {
  double value;
  double shortest, longest;  ///< The steps between which it was fitted.
};

/// The slope of error (y) against step (x), over the shortest steps at which the errors still fall
/// steadily. Nothing if they fall nowhere.
std::optional<Order> observed_order(std::vector<Point> errors);

}  // namespace apint::present
