#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "averages/triad.hpp"

namespace apint {

/// A run (p, q) has room for the triads z_p z_(q + l) of output l in a block, for each lane l.
struct RunCover {
  std::vector<std::pair<int, int>> runs{};
  /// For each triad. It is past the last run for those that are cheaper to sum one by one.
  std::vector<std::size_t> run_of{};
};

/// For the triads of one block of simd::lanes outputs.
RunCover cover_with_runs(std::span<const Triad> terms);

}  // namespace apint
