#pragma once

/// The nonlinear term of rsw1d, N = −(∂x v1²/2, v1 ∂x v2, ∂x(h v1)), with three real fields to the
/// grid and three back. rsw1d.hpp describes the modes.

#include <array>
#include <cstddef>
#include <memory>
#include <vector>

#include "libcore/lanes/lane_term.hpp"
#include "libcore/lanes/row_fft.hpp"

namespace apint {

/// The change of basis at a wavenumber k, or with T = Pack at one in each lane.
template <class T>
struct WaterWave {
  using Three = std::array<simd::Lanes, 3>;

  /// From w+, w− and q to the c of v1, ∂x v2 and h, each of which is Re(c e^(ikx)).
  [[nodiscard]] APINT_INLINE Three fields(simd::Lanes plus, simd::Lanes minus,
                                          simd::Lanes q) const {
    const simd::Lanes ig = plus - minus;
    return {v1 * (plus - mirror * minus), v2x_g * ig + v2x_q * q, h_g * ig + h_q * q};
  }

  /// From the coefficients of v1², v1 ∂x v2 and h v1 to N in w+, w− and q.
  [[nodiscard]] APINT_INLINE Three slopes(simd::Lanes square, simd::Lanes advection,
                                          simd::Lanes flux) const {
    const simd::Lanes along = w_square * square;
    const simd::Lanes across = w_advection * advection + w_flux * flux;
    return {times_i(along + across), times_i(along + mirror * across),
            times_i(q_advection * advection + q_flux * flux)};
  }

  T v1{}, v2x_g{}, v2x_q{}, h_g{}, h_q{};
  T w_square{}, w_advection{}, w_flux{}, q_advection{}, q_flux{};
  T mirror{};  ///< −1, but 0 at k = 0, where there is no w−.
};

/// What both terms are built from.
struct WaterShape {
  std::size_t wavenumbers, branch_size;
  double wave_speed;

  /// With fields() scaled by `in` and slopes() by `out`. All zero past the last wavenumber.
  [[nodiscard]] WaterWave<double> wave(std::size_t k, double in, double out) const;
};

/// For one state.
class WaterTerm {
 public:
  explicit WaterTerm(const WaterShape& shape);

  void operator()(ConstModes u, Modes out);

 private:
  std::size_t branch_size_;
  RowFft fft_;
  AlignedVector<WaterWave<simd::Pack>> waves_;
  AlignedVector<simd::Lanes> spectra_, fields_;
};

std::shared_ptr<LaneTerm> water_in_lanes(const WaterShape& shape);

}  // namespace apint
