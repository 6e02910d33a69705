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
  /// With `start_size`, that of the solution at the start of the slice. A solution may pass through
  /// zero, so the distance is relative to at least a thousandth of that.
  double operator()(ConstModes a, ConstModes b, double start_size = 0);
  /// The same, from the state at that start.
  double across(ConstModes start, ConstModes a, ConstModes b);
  /// The largest value of any field.
  double size(ConstModes u);

  /// Of the last distance: raises each field's entry to its own ‖a − b‖∞, and to its own ‖b‖∞.
  void raise_by_field(std::span<double> gaps, std::span<double> sizes) const;

 private:
  const Problem* problem_;
  std::vector<double> a_, b_;
};

}  // namespace apint
