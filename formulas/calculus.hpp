#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>

#include "formulas/values.hpp"

namespace apint::formulas {

/// Derivatives along one axis. Smooth functions of the place and the time are differentiated by
/// the rules of calculus, so they need not be periodic. All else gets a Fourier multiplier.
class Derivative {
 public:
  Derivative(Algebra& algebra, std::size_t axis) : algebra_(&algebra), axis_(axis) {}

  Sum of(Sum a, int order);

 private:
  /// Each gives nothing where no rule applies.
  std::optional<Sum> by_rule(const Term& term);
  std::optional<Sum> by_rule(const Atom& atom);
  std::optional<Sum> by_rule(const Sum& a);
  std::optional<Sum> partial(const Atom& atom, std::size_t operand);

  Algebra* algebra_;
  std::size_t axis_;
  std::map<AtomId, std::optional<Sum>> known_;
};

/// The derivative of a function by one operand, where the operands are these numbers. NaN if the
/// function has no rule, or no derivative there.
double slope_at(const Function& function, std::span<const double> operands, std::size_t which);

}  // namespace apint::formulas
