#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <span>

#include "apint/equation.hpp"
#include "libcore/simd.hpp"

namespace apint {

/// The wavevectors that the state of a periodic equation holds for each branch of L. Real fields
/// need only kx = 0, …, K. For each, two dimensions have a column ky = 0, …, K, −K, …, −1.
struct Waves {
  Waves(std::size_t grid_points, bool two_dimensions)
      : highest((grid_points - 1) / 2), planar(two_dimensions) {}

  [[nodiscard]] std::size_t columns() const { return highest + 1; }
  [[nodiscard]] std::size_t column_size() const { return planar ? 2 * highest + 1 : 1; }
  [[nodiscard]] std::size_t size() const { return columns() * column_size(); }

  [[nodiscard]] std::size_t kx(std::size_t wave) const { return wave / column_size(); }
  [[nodiscard]] std::ptrdiff_t ky(std::size_t wave) const {
    const std::size_t j = wave % column_size();
    return static_cast<std::ptrdiff_t>(j <= highest ? j : j - column_size());
  }

  /// For these periods.
  [[nodiscard]] Wavevector wavevector(std::size_t wave, std::span<const double> lengths) const {
    return {2 * std::numbers::pi / lengths.front() * static_cast<double>(kx(wave)),
            2 * std::numbers::pi / lengths.back() * static_cast<double>(ky(wave))};
  }

  std::size_t highest;  ///< K
  bool planar;
};

/// A small matrix for each wave.
class WaveMatrices {
 public:
  WaveMatrices(std::size_t rows, std::size_t columns, std::size_t waves)
      : rows_(rows), columns_(columns), waves_(waves), entries_(rows * columns * waves) {}

  template <class Entries>
  void set(std::size_t wave, const Entries& matrix, double factor) {
    for (std::size_t r = 0; r < rows_; ++r) {
      for (std::size_t c = 0; c < columns_; ++c) {
        entries_[(r * columns_ + c) * waves_ + wave] =
            factor * matrix(static_cast<std::ptrdiff_t>(r), static_cast<std::ptrdiff_t>(c));
      }
    }
  }

  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] Complex at(std::size_t wave, std::size_t row, std::size_t column) const {
    return entries_[(row * columns_ + column) * waves_ + wave];
  }

  /// out[r][j] = Σ_c matrix(first + j)[r][c] in[c][j] for j < count. The strides lead from one
  /// component to the next.
  void apply(std::size_t first, std::size_t count, const Complex* in, std::size_t in_stride,
             Complex* out, std::size_t out_stride) const {
    const std::size_t columns = columns_;
    const std::size_t waves = waves_;
    for (std::size_t r = 0; r < rows_; ++r, out += out_stride) {
      const Complex* row = entries_.data() + r * columns * waves + first;
      if (count < simd::width) {
        for (std::size_t j = 0; j < count; ++j) {
          out[j] = 0;
          for (std::size_t c = 0; c < columns; ++c) {
            out[j] += row[c * waves + j] * in[c * in_stride + j];
          }
        }
        continue;
      }
      for (std::size_t start = 0; start < count; start += simd::width) {
        // The last pack overlaps the one before.
        const std::size_t j = std::min(start, count - simd::width);
        simd::Pack sum{};
        for (std::size_t c = 0; c < columns; ++c) {
          sum += simd::mul(simd::load(row + c * waves + j), simd::load(in + c * in_stride + j));
        }
        simd::store(sum, out + j);
      }
    }
  }

 private:
  std::size_t rows_, columns_, waves_;
  AlignedVector<Complex> entries_;
};

}  // namespace apint
