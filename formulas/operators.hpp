#pragma once

/// The numbers behind operators: their symbols, and their action on a grid of values.

#include <array>
#include <span>
#include <vector>

#include "apint/equation.hpp"
#include "formulas/lowering.hpp"

namespace apint::formulas {

/// A function g of the wavevector, as the symbols of two real operators: g = h + i a.
class MultiplierParts {
 public:
  MultiplierParts(const Algebra& algebra, const Sum& g_re, const Sum& g_im);

  /// h and a
  std::array<Complex, 2> at(Wavevector k);

 private:
  Tape tape_;
};

class OperatorSymbols {
 public:
  /// The algebra outlives this.
  explicit OperatorSymbols(const Algebra& algebra);

  /// The symbol of a term's operator, times its factor.
  Complex of(const Term& term, Wavevector k);

  /// Each row is linear in variables of one kind, whose index is the column.
  Matrix matrix(std::span<const Sum> rows, std::size_t columns, Wavevector k);

 private:
  const Algebra* algebra_;
  std::vector<MultiplierParts> multipliers_;
};

/// Evenly spaced points over a period along each axis. An ODE has no axes, and one point.
struct Grid {
  std::vector<Axis> axes{};
  std::vector<double> lengths{};

  [[nodiscard]] std::size_t size() const;
  /// x at every point, then y.
  [[nodiscard]] std::vector<double> coordinates() const;
};

/// The tape of a program whose operators act on this grid.
Tape tape_on(const Grid& grid, const Algebra& algebra, const Lowered& lowered);

/// `count` variables of one kind, after those that are there.
std::vector<Atom> with_variables(Atom::Kind kind, std::size_t count, std::vector<Atom> before = {});

}  // namespace apint::formulas
