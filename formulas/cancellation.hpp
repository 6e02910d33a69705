#pragma once

#include <span>
#include <vector>

#include "formulas/analysis.hpp"
#include "formulas/pilot.hpp"

namespace apint::formulas {

/// For each expansion of the analysis, whether its linear terms only cancel against the rest along
/// this path, as those of (T − 300)³ do near T = 300. They would cost digits, and make N stiff.
std::vector<bool> cancelling_expansions(const Analysis& analysis, std::span<const Snapshot> path,
                                        double duration);

}  // namespace apint::formulas
