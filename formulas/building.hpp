#pragma once

#include <memory>
#include <span>
#include <vector>

#include "formulas/analysis.hpp"
#include "libcore/equation/assembly.hpp"

namespace apint::formulas {

/// The problem, which keeps the analysis alive.
Assembled build(const std::shared_ptr<const Analysis>& analysis);

/// Sums without fields, at t = 0 on the points of these axes. Throws InputError, with `what` and
/// the point, if a value is not finite.
std::vector<std::vector<double>> sample(const Algebra& algebra, std::span<const Sum> sums,
                                        const EquationText& text, const std::vector<Axis>& axes,
                                        std::string_view what);

}  // namespace apint::formulas
