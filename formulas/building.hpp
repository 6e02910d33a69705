#pragma once

#include <memory>
#include <span>
#include <vector>

#include "formulas/analysis.hpp"
#include "formulas/operators.hpp"
#include "libcore/equation/assembly.hpp"

namespace apint::formulas {

/// The domain, with so many points along each axis.
Grid grid_of(const EquationText& text, std::size_t points);

/// A sum in the fields, evaluated on their own grid.
class GridFormula {
 public:
  GridFormula(const Analysis& analysis, const Sum& sum);

  /// The values last until the next call.
  const std::vector<double>& operator()(double t, std::span<const double> fields);

 private:
  Grid grid_;
  Tape tape_;
  std::vector<double> in_, out_;
};

/// The problem, which keeps the analysis alive.
Assembled build(const std::shared_ptr<const Analysis>& analysis);

/// Sums without fields, at t = 0 on the points of these axes. Throws InputError, with `what` and
/// the point, if a value is not finite.
std::vector<std::vector<double>> sample(const Algebra& algebra, std::span<const Sum> sums,
                                        const EquationText& text, const std::vector<Axis>& axes,
                                        std::string_view what);

}  // namespace apint::formulas
