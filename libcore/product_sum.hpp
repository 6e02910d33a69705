#pragma once

#include "libcore/simd.hpp"

namespace apint::simd {

namespace lane {
/// Pair the real parts of two packs, or their imaginary parts.
constexpr std::size_t both_real(std::size_t i) {
  return real(i) + i % 2 * lanes;
}
constexpr std::size_t both_imag(std::size_t i) {
  return both_real(i) + 1;
}
}  // namespace lane

/// GCC would load a pack again for each use, and these loops are bound by their loads.
APINT_INLINE Pack in_register(Pack pack) {
#if defined(__AVX__)
  asm("" : "+v"(pack));
#endif
  return pack;
}

/// A sum of complex products. The four real products are summed apart and joined at the end, so a
/// term takes three instructions, half as many as with `mul`.
class ProductSum {
 public:
  ProductSum() = default;
  APINT_INLINE ProductSum(Pack a, Pack z) : straight_(a * z), crossed_(swap_parts(a) * z) {}

  APINT_INLINE void add(Pack a, Pack z) {
    straight_ += a * z;
    crossed_ += swap_parts(a) * z;
  }

  APINT_INLINE ProductSum operator+(ProductSum other) const {
    other.straight_ += straight_;
    other.crossed_ += crossed_;
    return other;
  }

  [[nodiscard]] APINT_INLINE Pack value() const {
    return shuffle<lane::both_real>(straight_, crossed_) -
           conj(shuffle<lane::both_imag>(straight_, crossed_));
  }

 private:
  Pack straight_{}, crossed_{};
};

}  // namespace apint::simd
