#pragma once

#include <span>
#include <vector>

#include "formulas/algebra.hpp"

namespace apint::formulas {

/// N = B f(A u, coefficients(x), signals(t)). Each argument and each result takes a transform.
struct Plan {
  /// The rows of A, in the fields. There is at least one, which may be 0.
  std::vector<Sum> arguments{};
  std::vector<Sum> coefficients{}, signals{};
  /// f, in stand-ins for the three above. It too has at least one entry.
  std::vector<Sum> results{};
  /// The rows of B, in stand-ins for the results.
  std::vector<Sum> slopes{};

  [[nodiscard]] std::size_t transforms() const { return arguments.size() + results.size(); }
};

/// Arguments and results are each linearly independent, and advection has its cheapest form.
Plan plan_on_grid(Algebra& algebra, std::span<const Sum> nonlinear);

/// Each argument is one field.
Plan plan_for_ode(Algebra& algebra, std::span<const Sum> nonlinear);

}  // namespace apint::formulas
