#pragma once

#include <cmath>
#include <cstddef>
#include <optional>

#include "apint/state.hpp"

namespace apint {

/// One term c z_p z_q of output i. The variables z are the d modes, then their conjugates in
/// reverse, then the number 1: z_j = u_j, z_(2d−1−j) = conj(u_j) and z_2d = 1. For Fourier modes
/// of real fields that order continues each branch through negative wavenumbers. The last variable
/// makes triads of linear and constant terms.
struct Triad {
  int i, p, q;
  Complex c;
};

/// The triads whose coefficient is not zero.
struct TermCounts {
  std::size_t kept = 0;
  /// Before the cutoff. Absent where there are too many to count.
  std::optional<std::size_t> total{};
};

/// About so many triads cost as much as an evaluation of N.
inline double triads_per_evaluation(std::size_t modes) {
  const auto d = static_cast<double>(modes);
  return 2 * d * std::log2(d + 1);
}

/// Within a factor √2 of |z|, and much cheaper.
inline double part_sum(Complex z) {
  return std::abs(z.real()) + std::abs(z.imag());
}

}  // namespace apint
