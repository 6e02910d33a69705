#pragma once

/// What make_problem and equations as text both build on.

#include <cstddef>
#include <optional>
#include <vector>

#include "apint/equation.hpp"
#include "libcore/equation/magnitudes.hpp"
#include "libcore/symbols.hpp"

namespace apint {

inline constexpr std::size_t most_fields = 64;
inline constexpr std::size_t most_unknowns = 1000;

struct Assembled {
  Problem problem{};
  /// The entries of a defective linear part that went into N.
  std::size_t couplings = 0;
};

/// What f needs to see at once. A term whose f needs the whole grid has no symbols.
enum class Reach { point, whole_grid };

/// `outline` takes the place of the equation's products, coefficients, signals and padding. It has
/// nothing yet that belongs to the grid or to modes, and its coefficients are sampled on
/// padded_points(grid_points, outline.alias_free_degree).
Assembled assemble(const PeriodicEquation& equation, Symbols outline, Reach reach,
                   const Magnitudes& magnitudes);

/// N is `outputs` · f(`inputs` · y), with f and its signals in `outline`. Both matrices are real.
/// Empty ones stand for the identity.
Assembled assemble(const OdeEquation& equation, Symbols outline, const Matrix& inputs,
                   const Matrix& outputs, const Magnitudes& magnitudes);

inline bool is_grid_size(std::size_t grid_points, std::size_t dimensions) {
  return grid_points >= 1 && grid_points <= (dimensions == 1 ? 1U << 28U : 1U << 14U);
}

/// The points along an axis on which a product of so many factors aliases onto no wave of a state.
std::size_t padded_points(std::size_t grid_points, int factors);

/// With so many points along each.
std::vector<Axis> axes_of(const PeriodicEquation& equation, std::size_t points);

/// Both kinds of equation have these rules. Throws std::invalid_argument.
void require_common(std::size_t fields, std::size_t most, bool has_general_part,
                    std::optional<double> epsilon, int degree, int polynomial_degree);

/// A term of degree p is no longer one once linear couplings have joined it.
inline int degree_with(std::size_t couplings, int degree) {
  return couplings == 0 || degree == 1 ? degree : 0;
}

inline bool is_quadratic(int degree, int polynomial_degree) {
  const int highest = degree > 0 ? degree : polynomial_degree;
  return highest == 1 || highest == 2;
}

/// out += R u
inline void add_couplings(const std::vector<Symbols::Coupling>& couplings, ConstModes u,
                          Modes out) {
  for (const auto& [to, from, rate] : couplings) out[to] += rate * u[from];
}

}  // namespace apint
