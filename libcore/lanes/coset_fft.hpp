#pragma once

#include <cstddef>
#include <vector>

#include "libcore/lanes/butterflies.hpp"
#include "libcore/lanes/lane_fft.hpp"

namespace apint {

/// Real transforms of a field in each lane, to a grid and back.
///
/// The grid falls into cosets of Q evenly spaced points. A field is a table with a row for each
/// coset and a column for each k mod Q from 0 to Q/2. Transforms down the columns turn its spectrum
/// into those of the cosets, each of which then goes through the grid in the registers.
template <int Q>
class CosetFft {
 public:
  static constexpr std::size_t columns = Q / 2 + 1;

  /// Where a field's table holds a wavenumber.
  struct Slot {
    std::size_t index;
    bool is_conjugate;
    /// For the field Re(c e^(ikx)), the slot is filled with c times this.
    double share;
  };

  /// `points` is Q times a smooth size.
  explicit CosetFft(std::size_t points) : cosets_(points / Q), down_(cosets_, columns) {
    for (std::size_t j = 0; j < size(); ++j) {
      twiddles_.push_back(root_of_unity(down_.point_in(j / columns) * (j % columns), points));
    }
  }

  [[nodiscard]] std::size_t cosets() const { return cosets_; }
  /// Of a field's table.
  [[nodiscard]] std::size_t size() const { return cosets_ * columns; }

  [[nodiscard]] Slot slot_of(std::size_t k) const {
    if (k % Q < columns) return {k / Q * columns + k % Q, false, k % (Q / 2) == 0 ? 1 : 0.5};
    return {(cosets_ - 1 - k / Q) * columns + Q - k % Q, true, 0.5};
  }

  /// The grid point that is number j of a coset.
  [[nodiscard]] std::size_t point_of(std::size_t coset, std::size_t j) const {
    return down_.point_in(coset) + j * cosets_;
  }

  void to_cosets(simd::Lanes* table) const { down_.to_grid(table, columns); }
  /// Leaves in each slot the sum over the grid of the field times e^(−ikx).
  void from_cosets(simd::Lanes* table) const { down_.from_grid(table, columns); }

  [[nodiscard]] APINT_INLINE simd::Spectrum<Q> read(const simd::Lanes* table,
                                                    std::size_t coset) const {
    const Complex* w = twiddles_.data() + coset * columns;
    simd::Spectrum<Q> x;
    simd::unrolled<columns>([&, row = table + coset * columns](auto k) APINT_INLINE_LAMBDA {
      x[k] = k == 0 ? row[k] : simd::mul(w[k], row[k]);
    });
    return x;
  }

  APINT_INLINE void write(const simd::Spectrum<Q>& x, simd::Lanes* table, std::size_t coset) const {
    const Complex* w = twiddles_.data() + coset * columns;
    simd::unrolled<columns>([&, row = table + coset * columns](auto k) APINT_INLINE_LAMBDA {
      row[k] = k == 0 ? x[k] : simd::mul_conj(w[k], x[k]);
    });
  }

 private:
  std::size_t cosets_;
  LaneFft down_;
  std::vector<Complex> twiddles_;
};

}  // namespace apint
