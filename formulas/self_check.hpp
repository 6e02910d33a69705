#pragma once

/// The comparison of a built problem with its formulas as typed.

#include <cstddef>
#include <span>
#include <vector>

#include "formulas/analysis.hpp"
#include "formulas/pilot.hpp"
#include "formulas/plain/graph.hpp"

namespace apint::formulas {

/// The worst difference beyond the rounding of the formulas themselves.
struct Disagreement {
  /// Of the size of the field or diagnostic. NaN if only the typed formula is nowhere finite.
  double share = 0;
  /// Which one.
  std::size_t index = 0;
};

/// Compares A u + N(t, u) with the right-hand sides at states along the path and near them. A
/// difference counts by what it would do to each field within the run.
Disagreement disagreement_of_equations(const Analysis& analysis, const plain::Graph& graph,
                                       const Problem& problem, std::span<const Snapshot> path);

Disagreement disagreement_of_diagnostics(const Analysis& analysis, const plain::Graph& graph,
                                         const Problem& problem, const Snapshot& snapshot);

/// The size that each field would have if the modes of u had phases in which they do not cancel.
std::vector<double> sizes_without_cancellation(const Problem& problem, State u);

/// Differences up to this share are not looked into.
inline constexpr double negligible_disagreement = 1e-9;

}  // namespace apint::formulas
