#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "libcore/fft.hpp"
#include "libcore/symbols.hpp"
#include "problems/rsw1d_term.hpp"

namespace apint {

/// Rotating shallow water on [0, 2π), in the eigenbasis of L.
///
/// With a = k/√F and ω = sqrt(1 + a²), the fields v1, g = (v2 − i a h)/ω and q = (h − i a v2)/ω
/// split L into a rotation of (v1, g) and the balanced mode q. A state is three branches over
/// k ≥ 0: w± = (v1 ± i g)/2 with frequencies ±ω, and q with frequency 0. At k = 0, where w− is
/// the conjugate of w+, the first branch holds v1 + i g and the second nothing. Each branch is
/// padded to whole packs with modes that stay zero.
class ShallowWater1d final : public KnownTerm {
 public:
  ShallowWater1d(std::size_t grid_points, double froude);

  [[nodiscard]] std::size_t highest_wavenumber() const { return wavenumbers_ - 1; }
  [[nodiscard]] std::size_t branch_size() const { return stride_; }
  [[nodiscard]] double frequency(std::size_t k) const;

  void evaluate(double /*t*/, ConstModes u, Modes out) override { term_(u, out); }
  [[nodiscard]] std::optional<Symbols> symbols() const override;
  [[nodiscard]] std::shared_ptr<LaneTerm> hand_tuned_lanes() const override {
    return water_in_lanes(shape_);
  }
  void to_fields(ConstModes u, std::span<double> values);
  void from_fields(std::span<const double> values, Modes u);

 private:
  std::size_t n_, wavenumbers_, stride_;
  double wave_speed_;
  WaterShape shape_;
  WaterTerm term_;
  std::vector<double> periods_;  ///< 1/ω
  AlignedVector<double> values_;
  AlignedVector<Complex> spectrum_;
  FftPlan to_values_, from_values_;
};

}  // namespace apint
