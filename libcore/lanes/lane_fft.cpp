#include "libcore/lanes/lane_fft.hpp"

#include <numbers>
#include <stdexcept>

#include "libcore/lanes/butterflies.hpp"

namespace apint {

using simd::Lanes;

Complex root_of_unity(std::size_t k, std::size_t n) {
  // Whole quarter turns are exact, and leave a small angle with a small rounding error.
  const std::size_t quarters = (8 * (k % n) + n) / (2 * n);
  const double rest = static_cast<double>(4 * (k % n)) - static_cast<double>(quarters * n);
  Complex z = std::polar(1.0, std::numbers::pi / 2 * rest / static_cast<double>(n));
  for (std::size_t j = 0; j < quarters; ++j) z = {-z.imag(), z.real()};
  return z;
}

std::size_t smooth_size(std::size_t n) {
  for (std::size_t size = std::max<std::size_t>(n, 1);; ++size) {
    std::size_t rest = size;
    for (const std::size_t prime : {2U, 3U, 5U}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return size;
  }
}

/// Decimates in frequency on the way to the grid and in time on the way back, so that nothing is
/// ever reordered.
template <int Sign, int Radix, bool is_last>
void LaneFft::run(const Pass& pass, Lanes* table, std::size_t columns, std::size_t blocks) {
  const std::size_t rest = is_last ? 1 : pass.rest;
  const std::size_t row_length = pass.row_length;
  const std::size_t stride = rest * row_length;
  for (std::size_t block = 0; block < blocks; ++block, table += Radix * stride) {
    for (std::size_t row = 0; row < rest; ++row) {
      const Complex* w = pass.twiddles.data() + row * Radix;
      for (Lanes *x = table + row * row_length, *end = x + columns; x != end; ++x) {
        simd::Column<Radix> y;
        simd::unrolled<Radix>([&](auto j) APINT_INLINE_LAMBDA {
          y[j] =
              Sign > 0 || is_last || j == 0 ? x[j * stride] : simd::mul_conj(w[j], x[j * stride]);
        });
        y = simd::dft<Sign, Radix>(y);
        simd::unrolled<Radix>([&](auto j) APINT_INLINE_LAMBDA {
          x[j * stride] = Sign < 0 || is_last || j == 0 ? y[j] : simd::mul(w[j], y[j]);
        });
      }
    }
  }
}

/// Takes the first of the radices that divides `length`, or for the last pass is `length`.
template <bool is_last, int... Radix>
bool LaneFft::add_pass(std::size_t& length, std::size_t row_length) {
  const auto add = [&](std::size_t radix, Pass::Kernel there, Pass::Kernel back) {
    if (is_last ? length != radix : length % radix != 0) return false;
    Pass& pass = passes_.emplace_back(Pass{radix, length / radix, row_length, {}, there, back});
    for (std::size_t j = 0; j < length; ++j) {
      pass.twiddles.push_back(root_of_unity(j / radix * (j % radix), length));
    }
    length /= radix;
    return true;
  };
  return (add(Radix, run<1, Radix, is_last>, run<-1, Radix, is_last>) || ...);
}

LaneFft::LaneFft(std::size_t rows, std::size_t row_length) {
  for (std::size_t length = rows; length > 1;) {
    // The long radices come last, where their entries are neighbours and share no cache set.
    const bool is_added =
        add_pass<true, 2, 3, 4, 5, 6, 8, 10, 12, 16>(length, row_length) ||
        (length % 32 == 0 && length >= 96 && add_pass<false, 8>(length, row_length)) ||
        add_pass<false, 4, 5, 3, 2>(length, row_length);
    if (!is_added) throw std::logic_error("a transform's length has a prime factor above 5");
  }
}

/// Depth first, so that each part is finished while it is in the cache.
void LaneFft::descend(std::size_t depth, Lanes* table, std::size_t columns) const {
  if (passes_.empty()) return;
  const Pass& pass = passes_[depth];
  pass.to_grid(pass, table, columns, 1);
  if (depth + 2 == passes_.size()) {
    passes_.back().to_grid(passes_.back(), table, columns, pass.radix);
  } else if (depth + 2 < passes_.size()) {
    for (std::size_t j = 0; j < pass.radix; ++j) {
      descend(depth + 1, table + j * pass.rest * pass.row_length, columns);
    }
  }
}

void LaneFft::ascend(std::size_t depth, Lanes* table, std::size_t columns) const {
  if (passes_.empty()) return;
  const Pass& pass = passes_[depth];
  if (depth + 2 == passes_.size()) {
    passes_.back().from_grid(passes_.back(), table, columns, pass.radix);
  } else if (depth + 2 < passes_.size()) {
    for (std::size_t j = 0; j < pass.radix; ++j) {
      ascend(depth + 1, table + j * pass.rest * pass.row_length, columns);
    }
  }
  pass.from_grid(pass, table, columns, 1);
}

std::size_t LaneFft::point_in(std::size_t row) const {
  std::size_t point = 0;
  std::size_t weight = 1;
  for (const Pass& pass : passes_) {
    point += row / pass.rest % pass.radix * weight;
    weight *= pass.radix;
  }
  return point;
}

}  // namespace apint
