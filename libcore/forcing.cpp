#include "libcore/forcing.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "libcore/fields.hpp"
#include "libcore/symbols.hpp"

namespace apint {
namespace {

/// Watches evenly spaced samples for one that stands out alone. Its second differences then are
/// 1/2, 1 and 1/2 of its height, with nothing around them. A wave, a jump or a kink gives others.
class PulseDetector {
 public:
  void add(std::span<const double> sample) {
    if (!older_.empty()) {
      double bend = 0;
      for (std::size_t j = 0; j < sample.size(); ++j)
        bend = worse(bend, std::abs(newer_[j] - (older_[j] + sample[j]) / 2));
      add_bend(bend > rounding * max_norm(newer_) ? bend : 0);
    }
    older_.swap(newer_);
    newer_.assign(sample.begin(), sample.end());
  }

  /// After the last sample.
  bool has_found() {
    for (std::size_t j = 0; j < middle; ++j) add_bend(unknown);
    return has_found_;
  }

 private:
  static constexpr double rounding = 1e-12;
  static constexpr double unknown = NAN;  ///< Past an end. It fails no comparison below.
  static constexpr std::size_t middle = 3;

  void add_bend(double bend) {
    std::shift_left(bends_.begin(), bends_.end(), 1);
    bends_.back() = bend;
    const double height = bends_[middle];
    bool fits = height > 0;
    for (std::size_t j = 0; j < bends_.size(); ++j) {
      const double share = bends_.at(j) / height;
      if (j + 1 == middle || j == middle + 1) {
        fits = fits && !(share < 0.3 || share > 0.6);
      } else if (j != middle) {
        fits = fits && !(share > 0.125);
      }
    }
    has_found_ = has_found_ || fits;
  }

  std::vector<double> older_, newer_;
  std::array<double, 2 * middle + 1> bends_{unknown, unknown, unknown, unknown,
                                            unknown, unknown, unknown};
  bool has_found_ = false;
};

/// No field is zero in it, so that a forcing which multiplies a field shows too.
State raised(const Problem& problem, ConstModes u) {
  std::vector<double> values = fields_of(problem, u);
  const double largest = max_norm(values);
  for (std::size_t start = 0; start < values.size(); start += problem.points()) {
    const std::span field = std::span(values).subspan(start, problem.points());
    const double own = max_norm(field);
    const double size = own > 0 ? own : largest > 0 ? largest : 1;
    for (std::size_t j = 0; j < field.size(); ++j)
      field[j] += 0.01 * size * (1.5 + std::cos(static_cast<double>(j * j % 1009)));
  }
  return state_of(problem, values);
}

}  // namespace

double step_for_pulses(const Problem& problem, ConstModes u, double duration,
                       double shortest_step) {
  if (!problem.nonlinear_at || !(duration > 0)) return HUGE_VAL;
  const double unasked = std::clamp(0x1p21 / static_cast<double>(problem.modes()), 0x1p8, 0x1p15);
  const std::size_t intervals = std::bit_ceil(
      static_cast<std::size_t>(std::clamp(2 * duration / shortest_step, unasked, 0x1p26)));
  // Detector k takes every 2^k-th sample, and the last takes five.
  std::vector<PulseDetector> detectors(std::countr_zero(intervals) - 1);
  const State near = raised(problem, u);
  State slope(near.size());
  const double spacing = duration / static_cast<double>(intervals);
  for (std::size_t j = 0; j <= intervals; ++j) {
    evaluate_term(problem, static_cast<double>(j) * spacing, near, slope);
    for (std::size_t k = 0; k < detectors.size() && j % (std::size_t{1} << k) == 0; ++k)
      detectors[k].add(parts_of(slope));
  }
  for (std::size_t k = 0; k < detectors.size(); ++k) {
    if (detectors[k].has_found()) return std::ldexp(spacing, static_cast<int>(k));
  }
  return HUGE_VAL;
}

}  // namespace apint
