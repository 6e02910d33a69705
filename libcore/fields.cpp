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

double largest_gap(std::span<const double> a, std::span<const double> b) {
  return largest_magnitude(a.size(), [a, b](std::size_t j) { return a[j] - b[j]; });
}

constexpr double least_share_of_start = 1e-3;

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
  const double gap = largest_gap(a, b);
  return gap == 0 ? 0 : gap / max_norm(b);
}

FieldDistance::FieldDistance(const Problem& problem)
    : problem_(&problem), a_(problem.fields.size() * problem.points()), b_(a_.size()) {}

double FieldDistance::operator()(ConstModes a, ConstModes b, double start_size) {
  problem_->to_fields(a, a_);
  problem_->to_fields(b, b_);
  const double gap = largest_gap(a_, b_);
  return gap == 0 ? 0 : gap / worse(max_norm(b_), least_share_of_start * start_size);
}

double FieldDistance::across(ConstModes start, ConstModes a, ConstModes b) {
  // The modes show, without a transform, that nearly all slices come nowhere near the limit.
  const bool has_shrunk = max_norm(parts_of(b)) < 0.1 * max_norm(parts_of(start));
  return (*this)(a, b, has_shrunk ? size(start) : 0);
}

double FieldDistance::size(ConstModes u) {
  problem_->to_fields(u, b_);
  return max_norm(b_);
}

void FieldDistance::raise_by_field(std::span<double> gaps, std::span<double> sizes) const {
  const std::size_t points = problem_->points();
  for (std::size_t field = 0; field < std::min(gaps.size(), problem_->fields.size()); ++field) {
    const std::span b = std::span(b_).subspan(field * points, points);
    gaps[field] = worse(gaps[field], largest_gap(std::span(a_).subspan(field * points, points), b));
    sizes[field] = worse(sizes[field], max_norm(b));
  }
}

}  // namespace apint
