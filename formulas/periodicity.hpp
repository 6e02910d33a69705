#pragma once

/// What a periodic grid cannot hold of an equation's terms in x and y.

#include <span>
#include <string>
#include <vector>

#include "formulas/pilot.hpp"
#include "formulas/plain/graph.hpp"

namespace apint::formulas {

/// Warnings of forcing and coefficients that are not periodic, or too fine for the grid. Throws
/// TextError if the operand of a spectral derivative is not periodic at the start of the path.
std::vector<std::string> examine_on_grid(const EquationText& text, const plain::Graph& graph,
                                         std::span<const Snapshot> path, double duration);

}  // namespace apint::formulas
