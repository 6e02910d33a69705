#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "libcore/fft.hpp"
#include "libcore/simd.hpp"

namespace apint {

/// The unscaled transform between real values on a grid, x running fastest, and their half
/// spectrum: a row of width/2 + 1 coefficients for each ky. A line has the height 1.
class GridTransform {
 public:
  GridTransform(std::size_t width, std::size_t height)
      : values_(width * height),
        spectrum_((width / 2 + 1) * height),
        to_values_(fftw_plan_dft_c2r_2d(static_cast<int>(height), static_cast<int>(width),
                                        as_fftw(spectrum_.data()), values_.data(), FftPlan::flags)),
        from_values_(fftw_plan_dft_r2c_2d(static_cast<int>(height), static_cast<int>(width),
                                          values_.data(), as_fftw(spectrum_.data()),
                                          FftPlan::flags)) {}

  [[nodiscard]] Modes spectrum() { return spectrum_; }

  void from_values(std::span<const double> values) {
    std::copy(values.begin(), values.end(), values_.begin());
    from_values_.execute();
  }

  /// Overwrites the spectrum.
  void to_values(std::span<double> values) {
    to_values_.execute();
    std::copy(values_.begin(), values_.end(), values.begin());
  }

 private:
  AlignedVector<double> values_;
  AlignedVector<Complex> spectrum_;
  FftPlan to_values_, from_values_;
};

}  // namespace apint
