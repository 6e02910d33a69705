#include "suite/baseline/stretches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace apint::baseline {

Slices Slicing::stretch(int k) const {
  const auto start = [this](int j) {
    return j < stretches ? static_cast<int>(std::ceil(slices * stretch_starts.at(j))) : slices;
  };
  return {start(k), start(k + 1)};
}

int Slicing::stride_for(double steps_per_slice) const {
  constexpr double fewest_steps = 24;  // With fewer, their whole number is a handicap.
  const int longest = std::max(1, slices / 16);
  const auto wanted =
      static_cast<int>(std::min<double>(longest, std::ceil(fewest_steps / steps_per_slice)));
  // A stride that divides the slices makes a run that ends with them.
  for (int stride = wanted; stride <= std::min(longest, 4 * wanted); ++stride) {
    if (slices % stride == 0) return stride;
  }
  for (int stride = wanted; 2 * stride >= wanted; --stride) {
    if (slices % stride == 0) return stride;
  }
  return wanted;
}

StepSize step_by_stretches(const Slicing& slicing, const ByStretch<std::int64_t>& steps) {
  struct Piece {
    double until;  ///< In the middle of its last slice, where rounding cannot matter.
    std::int64_t steps;
  };
  std::vector<Piece> pieces;
  for (int k = 0; k < stretches; ++k) {
    const Slices slices = slicing.stretch(k);
    if (slices.count() == 0) continue;
    if (!pieces.empty() && pieces.back().steps == steps.at(k)) pieces.pop_back();
    pieces.push_back({(slices.last - 0.5) * slicing.length, steps.at(k)});
  }
  if (pieces.size() == 1) return slicing.length / static_cast<double>(pieces[0].steps);

  std::string choices;
  for (std::size_t j = 0; j + 1 < pieces.size(); ++j)
    choices += fmt::format("t < {:.9g} ? {} : ", pieces[j].until, pieces[j].steps);
  return {[pieces, length = slicing.length](double t) {
            const auto piece = std::find_if(pieces.begin(), pieces.end() - 1,
                                            [t](const Piece& p) { return t < p.until; });
            return length / static_cast<double>(piece->steps);
          },
          fmt::format("slice_length/({}{})", choices, pieces.back().steps)};
}

}  // namespace apint::baseline
