#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "libcore/simd.hpp"

namespace apint {

/// A real matrix that is quick to apply, whether it is dense or sparse. Its rows are stored in
/// panels of one pack, and each panel leaves out the columns in which it has only zeros.
class RealMap {
 public:
  RealMap(std::size_t rows, std::size_t columns,
          const std::function<double(std::size_t row, std::size_t column)>& entry);

  /// out = matrix · in
  void apply(const double* in, std::span<double> out) const;

  [[nodiscard]] double at(std::size_t row, std::size_t column) const;

 private:
  /// For each panel, where its columns start; and then their end.
  std::vector<std::size_t> starts_{0};
  std::vector<std::uint32_t> columns_;
  /// A pack for each of `columns_`.
  AlignedVector<double> entries_;
};

}  // namespace apint
