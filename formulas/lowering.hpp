#pragma once

#include <span>
#include <vector>

#include "formulas/algebra.hpp"
#include "formulas/tape.hpp"

namespace apint::formulas {

/// What a program does to a whole grid of values.
struct GridStep {
  /// `largest` or `least`, or else `one`.
  Atom::Kind kind = Atom::Kind::one;
  /// For `one`, the operator: the sum of those of these terms. The first has the factor 1.
  Sum op{};

  /// False for a mean, and for the largest and least value.
  [[nodiscard]] bool needs_transforms(const Algebra& algebra) const {
    return kind == Atom::Kind::one &&
           (op.size() > 1 || algebra.op(op[0].op) != Operator{.multipliers = {Operator::mean}});
  }
};

/// A program, and the steps that its instructions `whole_grid` stand for.
struct Lowered {
  Program program{};
  std::vector<GridStep> grid_steps{};
};

/// The program that computes `outputs`. Each variable in them must be one of `inputs`.
Lowered lower(const Algebra& algebra, std::span<const Atom> inputs, std::span<const Sum> outputs);

}  // namespace apint::formulas
