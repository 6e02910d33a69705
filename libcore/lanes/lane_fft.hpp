#pragma once

#include <cstddef>
#include <vector>

#include "libcore/lanes/batch.hpp"

namespace apint {

/// e^(2πi k/n)
Complex root_of_unity(std::size_t k, std::size_t n);

/// The least number from n on whose prime factors are 2, 3 and 5.
std::size_t smooth_size(std::size_t n);

/// Complex transforms in each lane, in place, down the columns of a table that is stored row by
/// row. The points come in an order of its own, since products on the grid do not mind.
class LaneFft {
 public:
  /// `rows` is a smooth size.
  LaneFft(std::size_t rows, std::size_t row_length);

  /// x_j = Σ_k c_k e^(2πi jk/rows), for the first `columns` columns.
  void to_grid(simd::Lanes* table, std::size_t columns) const { descend(0, table, columns); }
  /// The way back, times `rows`.
  void from_grid(simd::Lanes* table, std::size_t columns) const { ascend(0, table, columns); }

  /// The j of a row on the grid.
  [[nodiscard]] std::size_t point_in(std::size_t row) const;

 private:
  /// Splits a transform into `radix` of length `rest`.
  struct Pass {
    using Kernel = void (*)(const Pass& pass, simd::Lanes* table, std::size_t columns,
                            std::size_t blocks);
    std::size_t radix, rest, row_length;
    std::vector<Complex> twiddles{};
    Kernel to_grid = nullptr, from_grid = nullptr;
  };

  template <int Sign, int Radix, bool is_last>
  static void run(const Pass& pass, simd::Lanes* table, std::size_t columns, std::size_t blocks);
  template <bool is_last, int... Radix>
  bool add_pass(std::size_t& length, std::size_t row_length);

  void descend(std::size_t depth, simd::Lanes* table, std::size_t columns) const;
  void ascend(std::size_t depth, simd::Lanes* table, std::size_t columns) const;

  std::vector<Pass> passes_;
};

}  // namespace apint
