#include "libcore/equation/real_map.hpp"

#include <algorithm>
#include <array>

namespace apint {

using simd::lanes;

RealMap::RealMap(std::size_t rows, std::size_t columns,
                 const std::function<double(std::size_t, std::size_t)>& entry) {
  for (std::size_t first = 0; first < rows; first += lanes) {
    for (std::size_t column = 0; column < columns; ++column) {
      std::array<double, lanes> pack{};
      for (std::size_t i = 0; i < lanes && first + i < rows; ++i)
        pack[i] = entry(first + i, column);
      if (pack == std::array<double, lanes>{}) continue;
      columns_.push_back(static_cast<std::uint32_t>(column));
      entries_.insert(entries_.end(), pack.begin(), pack.end());
    }
    starts_.push_back(columns_.size());
  }
}

void RealMap::apply(const double* in, std::span<double> out) const {
  const double* entries = entries_.data();
  const auto term = [&](std::size_t j) {
    return simd::load(entries + j * lanes) * in[columns_[j]];
  };
  for (std::size_t first = 0; first < out.size(); first += lanes) {
    // Two sums, so that an addition need not wait for the one before.
    simd::Pack even{};
    simd::Pack odd{};
    std::size_t j = starts_[first / lanes];
    const std::size_t end = starts_[first / lanes + 1];
    for (; j + 1 < end; j += 2) {
      even += term(j);
      odd += term(j + 1);
    }
    if (j < end) even += term(j);
    const simd::Pack sum = even + odd;
    if (first + lanes <= out.size()) {
      simd::store(sum, &out[first]);
    } else {
      for (std::size_t i = 0; i < lanes; ++i) {
        if (first + i < out.size()) out[first + i] = sum[i];
      }
    }
  }
}

double RealMap::at(std::size_t row, std::size_t column) const {
  const std::uint32_t* last = columns_.data() + starts_[row / lanes + 1];
  const std::uint32_t* found =
      std::lower_bound(columns_.data() + starts_[row / lanes], last, column);
  if (found == last || *found != column) return 0;
  return entries_[static_cast<std::size_t>(found - columns_.data()) * lanes + row % lanes];
}

}  // namespace apint
