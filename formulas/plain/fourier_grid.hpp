#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "formulas/plain/step.hpp"
#include "libcore/fft.hpp"
#include "libcore/simd.hpp"

namespace apint::formulas::plain {

/// Complex transforms on a grid with equally many points along each axis, x running fastest. With
/// no axes it is the one point of an ODE.
class FourierGrid {
 public:
  FourierGrid(std::size_t points, std::size_t dimensions);

  [[nodiscard]] std::size_t size() const { return work_.size(); }
  /// The place of entry j along an axis.
  [[nodiscard]] std::size_t position(std::size_t j, std::size_t axis) const;
  /// The whole waves in a period along an axis, for coefficient j.
  [[nodiscard]] double waves(std::size_t j, std::size_t axis) const;

  /// Multiplies coefficient j by factor(j), and drops the Nyquist modes.
  Values filtered(const Values& values, const std::function<Number(std::size_t j)>& factor);
  /// The values on another grid, of the waves that both hold.
  Values resampled(const Values& values, FourierGrid& other);

 private:
  void to_coefficients(const Values& values);
  Values to_values();
  /// Where another grid keeps coefficient j, unless either lacks it.
  [[nodiscard]] std::optional<std::size_t> place_in(const FourierGrid& other, std::size_t j) const;

  std::size_t points_, dimensions_;
  AlignedVector<Complex> work_;
  std::vector<FftPlan> forward_and_backward_;
};

}  // namespace apint::formulas::plain
