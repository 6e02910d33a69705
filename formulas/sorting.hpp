#pragma once

#include <span>
#include <vector>

#include "formulas/algebra.hpp"

namespace apint::formulas {

/// The right-hand side of each field, as two parts.
struct SortedTerms {
  /// Linear in the fields, with constant coefficients.
  std::vector<Sum> linear{};
  std::vector<Sum> nonlinear{};
};

/// A product is multiplied out only as far as it hides a linear term, as u (1 − u) does.
SortedTerms sort_terms(Algebra& algebra, std::span<const Sum> right_sides);

}  // namespace apint::formulas
