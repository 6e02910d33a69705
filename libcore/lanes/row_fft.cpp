#include "libcore/lanes/row_fft.hpp"

#include <algorithm>

namespace apint {
namespace {

using simd::Lanes;
using simd::lanes;

constexpr std::size_t reflected(std::size_t i) {
  return i == 0 ? 0 : 2 * lanes - i;
}

/// The conjugates of the entries −k of a cyclic list of rows, for the k of one row.
template <class Row>
APINT_INLINE Lanes mirror(Row row, std::size_t r, std::size_t rows) {
  return simd::conj(simd::shuffle<reflected>(row(r == 0 ? 0 : rows - r), row(rows - 1 - r)));
}

/// With the usual padding, the rest of so many rows is zero in the spectrum.
constexpr int filled(int rows) {
  return (2 * rows + 2) / 3;
}

}  // namespace

std::size_t RowFft::points_for(std::size_t n) {
  for (std::size_t pairs = smooth_size((n + granule - 1) / granule);;
       pairs = smooth_size(pairs + 1)) {
    // Many odd factors take more passes than a longer transform.
    if (pairs % 27 != 0 && pairs % 25 != 0) return pairs * granule;
  }
}

/// z_k = (c_k + conj c_(H−k)) + i w^k (c_k − conj c_(H−k)), with H half the points
template <int Rows>
void RowFft::spread_rows(const RowFft& fft, const Lanes* spectra, Lanes* fields,
                         std::size_t count) {
  const Lanes* fold = fft.folds_.data();
  const std::size_t rows = Rows > 0 ? Rows : fft.rows_;
  const std::size_t held = Rows > 0 ? filled(Rows) : fft.spectrum_rows_;
  for (const Lanes* c = spectra; c != spectra + count * held; c += held, fields += rows) {
    const auto minus = [&](std::size_t r) APINT_INLINE_LAMBDA {
      return r < held ? c[r] - simd::mul(fold[r], c[r]) : Lanes{};
    };
    const auto plus = [&](std::size_t r)
                          APINT_INLINE_LAMBDA { return c[r] + simd::mul(fold[r], c[r]); };
    if constexpr (Rows > 0) {
      simd::Column<Rows> z;
      simd::unrolled<Rows>([&](auto r) APINT_INLINE_LAMBDA {
        const bool has_mirror = r == 0 || Rows - 1 - r < filled(Rows);
        z[r] = r >= filled(Rows) ? mirror(minus, r, Rows)
               : has_mirror      ? plus(r) + mirror(minus, r, Rows)
                                 : plus(r);
      });
      z = simd::dft<1, Rows>(z);
      simd::unrolled<Rows>([&](auto r) APINT_INLINE_LAMBDA { fields[r] = z[r]; });
    } else {
      Lanes upper = minus(0);
      for (std::size_t r = 0; r < rows; ++r) {
        const Lanes lower = minus(rows - 1 - r);
        const Lanes image = simd::conj(simd::shuffle<reflected>(upper, lower));
        fields[r] = r < held ? plus(r) + image : image;
        upper = lower;
      }
      fft.down_.to_grid(fields, 1);
    }
  }
}

/// 2 c_k = (z_k + conj z_(H−k)) + conj(i w^k) (z_k − conj z_(H−k))
template <int Rows>
void RowFft::collect_rows(const RowFft& fft, Lanes* fields, Lanes* spectra, std::size_t count) {
  const Lanes* fold = fft.folds_.data();
  const std::size_t rows = Rows > 0 ? Rows : fft.rows_;
  const std::size_t held = Rows > 0 ? filled(Rows) : fft.spectrum_rows_;
  for (Lanes* c = spectra; c != spectra + count * held; c += held, fields += rows) {
    const auto unfold = [&](const Lanes* z, std::size_t r) APINT_INLINE_LAMBDA {
      const Lanes image = mirror([z](std::size_t j) APINT_INLINE_LAMBDA { return z[j]; }, r, rows);
      c[r] = z[r] + image + simd::mul_conj(fold[r], z[r] - image);
    };
    if constexpr (Rows > 0) {
      simd::Column<Rows> z;
      simd::unrolled<Rows>([&](auto r) APINT_INLINE_LAMBDA { z[r] = fields[r]; });
      z = simd::dft<-1, Rows>(z);
      simd::unrolled<filled(Rows)>([&](auto r) APINT_INLINE_LAMBDA { unfold(z.data(), r); });
    } else {
      fft.down_.from_grid(fields, 1);
      for (std::size_t r = 0; r < held; ++r) unfold(fields, r);
    }
  }
}

/// A short transform stays in the registers from the spectrum on.
template <int... Rows>
void RowFft::choose_kernels() {
  spread_ = spread_rows<0>;
  collect_ = collect_rows<0>;
  const auto consider = [this](int rows, auto there, auto back) {
    const auto held = static_cast<std::size_t>(filled(rows));
    if (rows_ != static_cast<std::size_t>(rows) || spectrum_rows_ > held) return;
    spectrum_rows_ = held;
    spread_ = there;
    collect_ = back;
  };
  (consider(Rows, spread_rows<Rows>, collect_rows<Rows>), ...);
}

RowFft::RowFft(std::size_t points, std::size_t highest)
    : rows_(points / (2 * lanes)),
      spectrum_rows_(highest / lanes + 1),
      down_(rows_, 1),
      turns_(rows_ / 2 * stages) {
  choose_kernels<2, 4, 6, 8, 12>();
  folds_.resize(spectrum_rows_);
  for (std::size_t k = 0; k < spectrum_rows_ * lanes; ++k) {
    simd::set_lane(folds_[k / lanes], k % lanes, root_of_unity(k + points / 4, points));
  }
  for (std::size_t pair = 0; pair < rows_ / 2; ++pair) trace(pair, &turns_[pair * stages]);
}

/// A row is a polynomial in its lanes, to be evaluated at all x with x^lanes = θ^lanes. Each stage
/// takes it modulo x^d − θ^d and x^d + θ^d, for half as many coefficients d.
std::array<std::size_t, 2 * lanes> RowFft::trace(std::size_t pair, Lanes* turns) const {
  const std::size_t half = lanes * rows_;
  std::array<std::size_t, 2 * lanes> theta{};
  for (std::size_t i = 0; i < 2 * lanes; ++i) theta[i] = down_.point_in(2 * pair + i / lanes);
  for (std::size_t d = lanes / 2; d > 0; d /= 2) {
    const std::array before = theta;
    for (std::size_t i = 0; i < lanes; ++i) {
      theta[i] = before[(i & d) != 0 ? lanes + i - d : i];
      theta[lanes + i] = theta[i] + half / (2 * d);
      if (turns != nullptr) simd::set_lane(*turns, i, root_of_unity(theta[i] * d, half));
    }
    if (turns != nullptr) ++turns;
  }
  return theta;
}

std::vector<std::size_t> RowFft::points() const {
  std::vector<std::size_t> points(2 * lanes * rows_);
  for (std::size_t pair = 0; pair < rows_ / 2; ++pair) {
    const std::array theta = trace(pair, nullptr);
    for (std::size_t i = 0; i < 4 * lanes; ++i) {
      const std::size_t is_odd = i / lanes % 2;
      points[4 * lanes * pair + i] = 2 * theta[i / (2 * lanes) * lanes + i % lanes] + is_odd;
    }
  }
  return points;
}

}  // namespace apint
