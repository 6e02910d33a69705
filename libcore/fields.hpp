#pragma once

#include <span>
#include <vector>

#include "apint/problem.hpp"

namespace apint {

std::vector<double> fields_of(const Problem& problem, ConstModes u);
State state_of(const Problem& problem, std::span<const double> values);

/// The real and imaginary parts of u, in turn.
inline std::span<const double> parts_of(ConstModes u) {
  return {reinterpret_cast<const double*>(u.data()), 2 * u.size()};
}

/// The larger of two numbers, and NaN if either is: a NaN must never pass for a small error.
inline double worse(double a, double b) {
  return a != a || a > b ? a : b;
}

/// max|a|, or NaN if an entry is.
double max_norm(std::span<const double> a);

/// False if a part of u is not finite, or is larger than `bound`.
bool is_bounded(ConstModes u, double bound);

/// ‖a − b‖∞ / ‖b‖∞. Equal vectors give 0, also if both are zero.
double relative_distance(std::span<const double> a, std::span<const double> b);

/// The error measure of all results: relative_distance over all fields on the grid.
class FieldDistance {
 public:
  explicit FieldDistance(const Problem& problem);
  double operator()(ConstModes a, ConstModes b);

 private:
  const Problem* problem_;
  std::vector<double> a_, b_;
};

}  // namespace apint
