#include "formulas/plain/step.hpp"

#include <cmath>
#include <numeric>

namespace apint::formulas::plain {
namespace {

/// The negative real axis belongs to the upper side of the cut, whatever the signs of zeros.
Number above_cut(Number z) {
  return z.imag() == 0 ? Number(z.real() == 0 ? 0 : z.real(), 0) : z;
}

Number complex_power(Number base, Number exponent) {
  constexpr Real most_factors = 64;
  const Real p = exponent.real();
  if (exponent.imag() == 0 && p == std::floor(p) && std::abs(p) <= most_factors) {
    Number product = 1;
    for (int count = 0; count < std::abs(p); ++count) product *= base;
    return p < 0 ? 1.0L / product : product;
  }
  return base == 0.0L && p > 0 ? 0 : std::exp(exponent * std::log(above_cut(base)));
}

/// Any other function takes only values whose imaginary part cancels.
Number function_value(const Step& step, Number z, Number last) {
  const std::string_view name = step.function->name;
  if (step.takes_complex) {
    if (name == "abs") return std::abs(z);
    if (name == "sqrt") return std::sqrt(above_cut(z));
    if (name == "log" || name == "ln") return std::log(above_cut(z));
    if (name == "exp") return std::exp(z);
    if (name == "sin") return std::sin(z);
    if (name == "cos") return std::cos(z);
    if (name == "tan") return std::tan(z);
    if (name == "sinh") return std::sinh(z);
    if (name == "cosh") return std::cosh(z);
    if (name == "tanh") return std::tanh(z);
    if (name == "sech") return 1.0L / std::cosh(z);
  }
  return step.function->at(rounded(z).real(), rounded(last).real(), 0);
}

}  // namespace

Number value_at_point(const Step& step, std::span<const Number> operands) {
  using Kind = Step::Kind;
  const Number a = operands.front();
  const Number b = operands.back();
  switch (step.kind) {
    case Kind::sum:
      return std::accumulate(operands.begin(), operands.end(), Number());
    case Kind::product:
      return step.takes_complex ? a * b : a.real() * b.real();
    case Kind::quotient:
      return step.takes_complex ? a / b : a.real() / b.real();
    case Kind::power:
      return step.takes_complex ? complex_power(a, b) : std::pow(a.real(), b.real());
    case Kind::choice:
      return a.real() != 0 ? operands[1] : b;
    case Kind::real_part:
      return a.real();
    case Kind::imaginary_part:
      return std::isnan(a.real()) ? a.real() : a.imag();
    case Kind::conjugate:
      return std::conj(a);
    case Kind::phase:
      return std::arg(above_cut(a));
    default:
      return function_value(step, a, b);
  }
}

}  // namespace apint::formulas::plain
