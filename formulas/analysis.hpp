#pragma once

#include <string>
#include <vector>

#include "formulas/equation_text.hpp"
#include "formulas/lowering.hpp"
#include "formulas/plan.hpp"
#include "formulas/sorting.hpp"
#include "formulas/values.hpp"
#include "libcore/equation/assembly.hpp"

namespace apint::formulas {

/// The choices in bringing an equation to the form A u + N. None changes its meaning.
struct Form {
  ArithmeticRules arithmetic{};
  SortingRules sorting{};
  Magnitudes magnitudes{};
};

/// All that follows from an equation's text without building anything of the size of its grid.
struct Analysis {
  /// Products of more factors than this are left to alias.
  static constexpr int most_alias_free_factors = 16;

  /// Throws TextError.
  explicit Analysis(EquationText given, Form chosen = {});

  [[nodiscard]] bool is_ode() const { return text.domain.empty(); }
  /// f applies an operator to a product, and goes on with the outcome.
  [[nodiscard]] bool is_nested() const { return !products.grid_steps.empty(); }
  [[nodiscard]] bool is_quadratic() const { return term.is_polynomial && term.highest <= 2; }
  /// The grid is padded for products of so many factors.
  [[nodiscard]] int padded_factors() const;
  [[nodiscard]] std::size_t transforms() const;

  EquationText text;
  Form form;
  std::vector<std::string> fields;
  Algebra algebra;
  SortedTerms terms;
  /// Of all of N.
  Traits term;
  Plan plan;
  /// f of the plan
  Lowered products;
  /// In the order of the text.
  std::vector<Sum> diagnostics;
};

}  // namespace apint::formulas
