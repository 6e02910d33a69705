#pragma once

/// One operation of a formula as it was typed.

#include <complex>
#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "formulas/functions.hpp"

namespace apint::formulas::plain {

/// Arithmetic has more digits than that of the fast path, and so shows what that has lost.
/// Transforms and real functions are in double precision.
using Real = long double;
using Number = std::complex<Real>;
/// On a grid: one for each point, or one for all.
using Values = std::vector<Number>;

using StepId = std::size_t;

/// Where a step was typed.
struct Source {
  std::string_view section{}, name{}, text{};
  std::size_t column = 1;
};

struct Step {
  enum class Kind {
    number,
    field,
    coordinate,
    time,
    wavenumber,
    // These act point by point.
    sum,
    product,
    quotient,
    power,
    choice,
    function,
    real_part,
    imaginary_part,
    conjugate,
    phase,
    // These act on the whole grid.
    derivative,
    inverse_laplacian,
    multiplier,
    mean,
    largest,
    least
  };

  Kind kind = Kind::number;
  std::vector<StepId> operands{};
  Number number{};
  /// Which field or axis.
  std::size_t index = 0;
  int order = 0;  ///< Of a derivative.
  const Function* function = nullptr;

  /// Whether an operand is of complex type, and whether the value is.
  bool takes_complex = false, is_complex = false;
  bool has_fields = false, has_time = false, has_wavenumbers = false;
  /// A bit for each axis whose coordinate makes it vary.
  unsigned axes = 0;
  /// The steps on the longest way from a name or a number to this one.
  std::size_t depth = 0;
  Source source{};

  [[nodiscard]] bool is_pointwise() const { return kind >= Kind::sum && kind < Kind::derivative; }
  [[nodiscard]] bool varies_along(std::size_t axis) const { return (axes >> axis & 1U) != 0; }
};

inline std::complex<double> rounded(Number z) {
  return {static_cast<double>(z.real()), static_cast<double>(z.imag())};
}

/// The value of a pointwise step at one point.
Number value_at_point(const Step& step, std::span<const Number> operands);

}  // namespace apint::formulas::plain
