#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "libcore/lanes/butterflies.hpp"
#include "libcore/lanes/lane_fft.hpp"

namespace apint {

/// Real transforms of one state's fields, to a grid and back, with neighbouring wavenumbers in the
/// lanes of a row.
///
/// Even and odd points become the real and imaginary parts of a transform of half the length. That
/// is made down the rows first, as LaneFft does it, and then across the lanes of each pair of rows.
class RowFft {
 public:
  /// The number of points is a smooth size times this.
  static constexpr std::size_t granule = 4 * simd::lanes;

  /// A quick number of points that is at least n.
  static std::size_t points_for(std::size_t n);

  /// For the wavenumbers up to `highest`, which is below half the points.
  RowFft(std::size_t points, std::size_t highest);

  /// Of a field on the grid, and of its spectrum.
  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t spectrum_rows() const { return spectrum_rows_; }

  /// The first half of the way to the fields 2 Re Σ c_k e^(ikx), for `count` spectra.
  void spread(const simd::Lanes* spectra, simd::Lanes* fields, std::size_t count) const {
    spread_(*this, spectra, fields, count);
  }

  /// The second half, for the rows 2 · `pair` (a) and the next (b) of several fields. Their stages
  /// alternate, so that none waits for its own last one.
  template <int Fields>
  APINT_INLINE void finish(std::size_t pair, simd::Column<Fields>& a,
                           simd::Column<Fields>& b) const {
    simd::unrolled<stages * Fields>([&](auto j) APINT_INLINE_LAMBDA {
      constexpr int stage = j / Fields;
      constexpr int f = j % Fields;
      exchange<(simd::lanes >> (stage + 1))>(a[f], b[f]);
      const simd::Lanes z = simd::mul(turns_[pair * stages + stage], b[f]);
      b[f] = a[f] - z;
      a[f] = a[f] + z;
    });
  }

  /// The first half of the way back.
  template <int Fields>
  APINT_INLINE void begin(std::size_t pair, simd::Column<Fields>& a,
                          simd::Column<Fields>& b) const {
    simd::unrolled<stages * Fields>([&](auto j) APINT_INLINE_LAMBDA {
      constexpr int stage = stages - 1 - j / Fields;
      constexpr int f = j % Fields;
      const simd::Lanes z = a[f] - b[f];
      a[f] = a[f] + b[f];
      b[f] = simd::mul_conj(turns_[pair * stages + stage], z);
      exchange<(simd::lanes >> (stage + 1))>(a[f], b[f]);
    });
  }

  /// The second half. It overwrites the fields, and gives twice their sums with e^(−ikx).
  void collect(simd::Lanes* fields, simd::Lanes* spectra, std::size_t count) const {
    collect_(*this, fields, spectra, count);
  }

  /// The grid point of each real number in a field's rows.
  [[nodiscard]] std::vector<std::size_t> points() const;

 private:
  static constexpr int stages = std::countr_zero(simd::lanes);

  /// Moves entries that are `distance` lanes apart into the same lane of a and b, or back.
  template <std::size_t distance>
  APINT_INLINE static void exchange(simd::Lanes& a, simd::Lanes& b) {
    const simd::Lanes low = simd::shuffle<simd::lane::lower<distance>>(a, b);
    b = simd::shuffle<simd::lane::upper<distance>>(a, b);
    a = low;
  }

  /// `Rows` is 0 for any number of rows.
  template <int Rows>
  static void spread_rows(const RowFft& fft, const simd::Lanes* spectra, simd::Lanes* fields,
                          std::size_t count);
  template <int Rows>
  static void collect_rows(const RowFft& fft, simd::Lanes* fields, simd::Lanes* spectra,
                           std::size_t count);
  template <int... Rows>
  void choose_kernels();
  /// For the two rows of a pair, the j of the point e^(2πi j/(lanes · rows)) at which each lane
  /// holds the transform. Fills `turns` on the way, if given.
  std::array<std::size_t, 2 * simd::lanes> trace(std::size_t pair, simd::Lanes* turns) const;

  std::size_t rows_, spectrum_rows_;
  LaneFft down_;
  AlignedVector<simd::Lanes> folds_;  ///< i e^(2πi k/points)
  AlignedVector<simd::Lanes> turns_;
  decltype(&spread_rows<0>) spread_ = nullptr;
  decltype(&collect_rows<0>) collect_ = nullptr;
};

namespace simd {

/// The first `count` modes, or as many as there are lanes, as a row. The rest of it is zero.
APINT_INLINE Lanes load_row(const Complex* modes, std::size_t count) {
  const auto unzip = [](const Complex* from) APINT_INLINE_LAMBDA -> Lanes {
    const Pack low = load(from);
    const Pack high = load(from + width);
    return {shuffle<lane::even>(low, high), shuffle<lane::odd>(low, high)};
  };
  if (count >= lanes) return unzip(modes);
  std::array<Complex, lanes> padded{};
  std::copy_n(modes, count, padded.begin());
  return unzip(padded.data());
}

APINT_INLINE void store_row(Lanes row, Complex* modes, std::size_t count) {
  const auto zip = [&row](Complex* to) APINT_INLINE_LAMBDA {
    store(shuffle<lane::zip_low>(row.re, row.im), to);
    store(shuffle<lane::zip_high>(row.re, row.im), to + width);
  };
  if (count >= lanes) return zip(modes);
  std::array<Complex, lanes> padded;
  zip(padded.data());
  std::copy_n(padded.begin(), count, modes);
}

}  // namespace simd
}  // namespace apint
