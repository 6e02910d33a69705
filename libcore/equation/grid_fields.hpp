#pragma once

#include <algorithm>
#include <span>

#include "libcore/equation/grid_transform.hpp"
#include "libcore/equation/waves.hpp"

namespace apint {

/// The way between modes and the fields on the grid of a periodic equation.
class GridFields {
 public:
  GridFields(const PeriodicEquation& equation, Waves waves)
      : waves_(waves),
        fields_(equation.fields.size()),
        width_(equation.grid_points),
        height_(waves.planar ? width_ : 1),
        vectors_(fields_, fields_, waves.size()),
        inverses_(fields_, fields_, waves.size()),
        coefficients_(fields_ * waves.size()),
        transform_(width_, height_) {}

  template <class Entries>
  void set(std::size_t wave, const Entries& vectors, const Entries& inverse) {
    vectors_.set(wave, vectors, 1);
    inverses_.set(wave, inverse, 1 / static_cast<double>(points()));
  }

  void to_fields(ConstModes u, std::span<double> values) {
    const std::size_t count = waves_.size();
    vectors_.apply(0, count, u.data(), count, coefficients_.data(), count);
    for (std::size_t field = 0; field < fields_; ++field) {
      std::fill(transform_.spectrum().begin(), transform_.spectrum().end(), 0.0);
      for_each_wave(field, [](Complex coefficient, Complex& entry) { entry = coefficient; });
      transform_.to_values(values.subspan(field * points(), points()));
    }
  }

  void from_fields(std::span<const double> values, Modes u) {
    for (std::size_t field = 0; field < fields_; ++field) {
      transform_.from_values(values.subspan(field * points(), points()));
      for_each_wave(field, [](Complex& coefficient, Complex entry) { coefficient = entry; });
    }
    const std::size_t count = waves_.size();
    inverses_.apply(0, count, coefficients_.data(), count, u.data(), count);
  }

 private:
  [[nodiscard]] std::size_t points() const { return width_ * height_; }

  /// Visits each coefficient of a field together with its entry in the half spectrum.
  template <class Visit>
  void for_each_wave(std::size_t field, Visit visit) {
    const std::size_t column_size = waves_.column_size();
    const Modes spectrum = transform_.spectrum();
    for (std::size_t j = 0; j < column_size; ++j) {
      const std::size_t row = j <= waves_.highest ? j : height_ + j - column_size;
      for (std::size_t kx = 0; kx < waves_.columns(); ++kx) {
        visit(coefficients_[field * waves_.size() + kx * column_size + j],
              spectrum[row * (width_ / 2 + 1) + kx]);
      }
    }
  }

  Waves waves_;
  std::size_t fields_, width_, height_;
  WaveMatrices vectors_, inverses_;
  AlignedVector<Complex> coefficients_;
  GridTransform transform_;
};

}  // namespace apint
