#include "libcore/fields.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace apint {
namespace {

/// max|value(j)| over j < n. Magnitudes order as their bit patterns do, with NaN above infinity,
/// so an integer maximum keeps NaN and vectorises.
template <class Value>
double largest_magnitude(std::size_t n, Value value) {
  std::int64_t largest = 0;
  for (std::size_t j = 0; j < n; ++j) {
    largest = std::max(largest, std::bit_cast<std::int64_t>(value(j)) & INT64_MAX);
  }
  return std::bit_cast<double>(largest);
}

}  // namespace

std::vector<double> fields_of(const Problem& problem, ConstModes u) {
  std::vector<double> values(problem.fields.size() * problem.points());
  problem.to_fields(u, values);
  return values;
}

State state_of(const Problem& problem, std::span<const double> values) {
  State u(problem.modes());
  problem.from_fields(values, u);
  return u;
}

double max_norm(std::span<const double> a) {
  return largest_magnitude(a.size(), [a](std::size_t j) { return a[j]; });
}

bool is_bounded(ConstModes u, double bound) {
  const double size = max_norm(parts_of(u));
  return std::isfinite(size) && size <= bound;
}

double relative_distance(std::span<const double> a, std::span<const double> b) {
  const double gap = largest_magnitude(a.size(), [a, b](std::size_t j) { return a[j] - b[j]; });
  return gap == 0 ? 0 : gap / max_norm(b);
}

FieldDistance::FieldDistance(const Problem& problem)
    : problem_(&problem), a_(problem.fields.size() * problem.points()), b_(a_.size()) {}

double FieldDistance::operator()(ConstModes a, ConstModes b) {
  problem_->to_fields(a, a_);
  problem_->to_fields(b, b_);
  return relative_distance(a_, b_);
}

}  // namespace apint
