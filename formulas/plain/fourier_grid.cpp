#include "formulas/plain/fourier_grid.hpp"

#include <algorithm>
#include <cmath>

namespace apint::formulas::plain {

FourierGrid::FourierGrid(std::size_t points, std::size_t dimensions)
    : points_(points),
      dimensions_(dimensions),
      work_(static_cast<std::size_t>(std::llround(std::pow(points, dimensions)))) {
  if (dimensions == 0) return;
  const std::vector<int> shape(dimensions, static_cast<int>(points));
  for (const int sign : {FFTW_FORWARD, FFTW_BACKWARD}) {
    forward_and_backward_.emplace_back(fftw_plan_dft(static_cast<int>(dimensions), shape.data(),
                                                     as_fftw(work_.data()), as_fftw(work_.data()),
                                                     sign, FftPlan::flags));
  }
}

std::size_t FourierGrid::position(std::size_t j, std::size_t axis) const {
  for (; axis > 0; --axis) j /= points_;
  return j % points_;
}

double FourierGrid::waves(std::size_t j, std::size_t axis) const {
  const std::size_t place = position(j, axis);
  return static_cast<double>(place) - static_cast<double>(2 * place > points_ ? points_ : 0);
}

Values FourierGrid::filtered(const Values& values,
                             const std::function<Number(std::size_t)>& factor) {
  to_coefficients(values);
  for (std::size_t j = 0; j < size(); ++j)
    work_[j] = place_in(*this, j) ? work_[j] * rounded(factor(j)) : 0;
  return to_values();
}

Values FourierGrid::resampled(const Values& values, FourierGrid& other) {
  to_coefficients(values);
  std::fill(other.work_.begin(), other.work_.end(), 0.0);
  for (std::size_t j = 0; j < size(); ++j) {
    if (const auto place = place_in(other, j)) other.work_[*place] = work_[j];
  }
  return other.to_values();
}

/// One value stands for the same at all points.
void FourierGrid::to_coefficients(const Values& values) {
  if (values.size() == 1) {
    std::fill(work_.begin(), work_.end(), 0.0);
    work_[0] = rounded(values[0]);
    return;
  }
  std::transform(values.begin(), values.end(), work_.begin(),
                 [&](Number z) { return rounded(z) / static_cast<double>(size()); });
  forward_and_backward_.front().execute();
}

Values FourierGrid::to_values() {
  if (dimensions_ > 0) forward_and_backward_.back().execute();
  return {work_.begin(), work_.end()};
}

std::optional<std::size_t> FourierGrid::place_in(const FourierGrid& other, std::size_t j) const {
  std::size_t place = 0;
  for (std::size_t axis = dimensions_; axis-- > 0;) {
    const double k = waves(j, axis);
    const auto count = static_cast<std::size_t>(std::abs(k));
    if (2 * count >= std::min(points_, other.points_)) return std::nullopt;
    place = place * other.points_ + (k < 0 ? other.points_ - count : count);
  }
  return place;
}

}  // namespace apint::formulas::plain
