#pragma once

#include <functional>
#include <span>
#include <vector>

#include "formulas/algebra.hpp"

namespace apint::formulas {

/// A term that was multiplied out, and the linear terms that it gave.
struct Expansion {
  std::size_t field;
  Term term;
  Sum linear;
  /// Several of its factors have a constant, so that its terms can cancel to a higher order.
  bool has_several_offsets;
};

/// The right-hand side of each field, as two parts.
struct SortedTerms {
  /// Linear in the fields, with constant coefficients.
  std::vector<Sum> linear{};
  std::vector<Sum> nonlinear{};
  std::vector<Expansion> expansions{};
};

struct SortingRules {
  /// For each of the expansions that are made without this rule, whether its term stays whole.
  std::vector<bool> stays_whole{};
  /// Whether one of a field's linear terms goes into N. None does without this rule.
  std::function<bool(const Algebra&, std::size_t field, const Term&)> moves{};
};

/// A product is multiplied out only as far as it hides a linear term, as u (1 − u) does. A function
/// gives up its tangent only if it is one of a field that `has_background`.
SortedTerms sort_terms(Algebra& algebra, std::span<const Sum> right_sides,
                       const std::vector<bool>& has_background, const SortingRules& rules);

}  // namespace apint::formulas
