#include "formulas/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace apint::formulas {
namespace {

/// Powers up to this one are products.
constexpr double highest_product_power = 16;

/// True for a sum of squares and of positive numbers.
bool is_never_negative(const Algebra& algebra, const Sum& a) {
  return std::all_of(a.begin(), a.end(), [&](const Term& term) {
    const Atom& atom = algebra.atom(term.atom);
    const std::vector<SumId>& factors = atom.operands;
    const auto is_paired = [&](SumId id) {
      return std::count(factors.begin(), factors.end(), id) % 2 == 0;
    };
    return term.factor > 0 && term.op == identity &&
           (term.atom == unit || (atom.kind == Atom::Kind::product &&
                                  std::all_of(factors.begin(), factors.end(), is_paired)));
  });
}

std::optional<double> real_number_in(const Value& z) {
  return z.is_real() ? number_in(z.re) : std::nullopt;
}

}  // namespace

Value Arithmetic::call(const Function& function, std::span<const Value> operands) {
  const std::string_view name = function.name;
  const Value& a = operands.front();
  const Value& last = operands.back();
  if (name == "sum") {
    Value all;
    for (const Value& term : operands) {
      all.re.insert(all.re.end(), term.re.begin(), term.re.end());
      all.im.insert(all.im.end(), term.im.begin(), term.im.end());
    }
    return {sum_of(all.re), sum_of(all.im)};
  }
  if (name == "-") return {-1 * a.re, -1 * a.im};
  if (name == "*") return times(a, last);
  if (name == "/") return over(a, last);
  if (name == "^") return power(a, last);
  if (name == "abs") return {modulus(a)};
  if (name == "?" && a.is_real()) {
    if (const auto condition = number_in(a.re)) return operands[*condition != 0 ? 1 : 2];
    const auto choice = [&](const Sum& yes, const Sum& no) {
      return yes == no ? yes : real("?", {a.re, yes, no});
    };
    return {choice(operands[1].re, last.re), choice(operands[1].im, last.im)};
  }
  if (!std::all_of(operands.begin(), operands.end(), [](const Value& z) { return z.is_real(); }) ||
      ((name == "sqrt" || name == "log" || name == "ln") && has_complex_root(a))) {
    return of_complex(name, a);
  }
  if (name == "sin" || name == "cos") return {wave(function, a.re)};
  if (function.arity == 1) return {real(name, {a.re})};
  Sum folded = a.re;
  for (const Value& next : operands.subspan(1)) folded = real(name, {folded, next.re});
  return {folded};
}

Sum Arithmetic::sum_of(std::vector<Term> terms) {
  Sum sum = collected(terms);
  if (!rules_.keeps_small_terms_apart) return sum;
  for (Term& term : terms) {
    const bool is_small = std::abs(term.factor) < small_share * std::abs(factor_in(sum, term));
    if (is_small && algebra_->is_linear(term)) term = algebra_->sealed({term})[0];
  }
  return collected(std::move(terms));
}

bool Arithmetic::has_complex_root(const Value& z) const {
  return !z.is_real() ||
         (z.is_of_complex_type && rules_.has_complex_roots && !is_never_negative(*algebra_, z.re));
}

Value Arithmetic::times(const Value& a, const Value& b) {
  const auto product = [this](const Sum& p, const Sum& q) { return algebra_->product(p, q); };
  if (a.is_real() && b.is_real()) return {product(a.re, b.re)};
  const Sum re_re = product(a.re, b.re);
  const Sum re_im = product(a.re, b.im);
  const Sum im_re = product(a.im, b.re);
  return {re_re - product(a.im, b.im), re_im + im_re};
}

Value Arithmetic::over(const Value& a, const Value& b) {
  if (!b.is_real()) {
    const Value numerator = times(a, {b.re, -1 * b.im});
    return over(numerator, {squared_modulus(b)});
  }
  if (const auto number = number_in(b.re)) {
    return {a.re / *number, a.is_real() ? Sum{} : a.im / *number};
  }
  return times(a, {real("/", {constant(1), b.re})});
}

Value Arithmetic::power(const Value& base, const Value& exponent) {
  const std::optional<double> p = real_number_in(exponent);
  const bool is_real =
      base.is_real() && exponent.is_real() &&
      ((p && *p == std::floor(*p)) ||
       !has_complex_root({base.re, {}, base.is_of_complex_type || exponent.is_of_complex_type}));
  if (p && is_real && real_number_in(base)) return {real("^", {base.re, exponent.re})};
  if (p && std::fmod(*p, 2) == 0 && base.is_real() && base.re.size() == 1) {
    const Term& term = base.re[0];
    if (term.op == identity && squares_.contains(term.atom)) {
      return power({term.factor * term.factor * squares_[term.atom]}, {constant(*p / 2)});
    }
  }
  if (p && *p == std::floor(*p) && std::abs(*p) <= highest_product_power) {
    Value product{constant(1)};
    for (int count = 0; count < std::abs(*p); ++count) product = times(product, base);
    return *p >= 0 ? product : over({constant(1)}, product);
  }
  if (is_real) {
    return {p == 0.5 ? real("sqrt", {base.re}) : real("^", {base.re, exponent.re})};
  }
  if (!exponent.is_real()) return of_complex("exp", times(exponent, of_complex("log", base)));
  // In polar form, so that a power of 0 is 0.
  const Value size = power({squared_modulus(base)}, {0.5 * exponent.re});
  return times(size, of_complex("exp", {{}, algebra_->product(exponent.re, phase(base))}));
}

Sum Arithmetic::squared_modulus(const Value& z) {
  const Sum real_square = algebra_->product(z.re, z.re);
  return real_square + algebra_->product(z.im, z.im);
}

Sum Arithmetic::modulus(const Value& z) {
  const Sum square = squared_modulus(z);
  Sum size = z.is_real() ? real("abs", {z.re}) : real("sqrt", {square});
  if (!number_in(size)) squares_[size[0].atom] = square;
  return size;
}

/// sin or cos. That of a(x) + b(t) is taken apart, so that no step takes a sine at every point.
Sum Arithmetic::wave(const Function& function, const Sum& angle) {
  Sum in_space;
  Sum in_time;
  for (const Term& term : angle) (algebra_->traits(term).time ? in_time : in_space).push_back(term);
  const Traits b = algebra_->traits(in_time);
  if (!b.time || b.space || !algebra_->traits(in_space).space || algebra_->traits(angle).fields) {
    return real(function.name, {angle});
  }
  const Sum cos_a = real("cos", {in_space});
  const Sum sin_a = real("sin", {in_space});
  const Sum cos_b = real("cos", {in_time});
  const Value turned = times({cos_a, sin_a}, {cos_b, real("sin", {in_time})});
  return function.name == "cos" ? turned.re : turned.im;
}

Value Arithmetic::of_complex(std::string_view name, const Value& z) {
  const Value iz{-1 * z.im, z.re};
  const auto over_i = [](const Value& w) { return Value{w.im, -1 * w.re}; };
  if (name == "log" || name == "ln") return {0.5 * real("log", {squared_modulus(z)}), phase(z)};
  if (name == "sqrt") return power(z, {constant(0.5)});
  if (name == "sin") return over_i(of_complex("sinh", iz));
  if (name == "cos") return of_complex("cosh", iz);
  if (name == "tan") return over_i(of_complex("tanh", iz));
  if (name == "sech") return over({constant(1)}, of_complex("cosh", z));
  if (name == "tanh") {
    const Value numerator = of_complex("sinh", z);
    return over(numerator, of_complex("cosh", z));
  }
  if (name != "exp" && name != "sinh" && name != "cosh") {
    throw UnplacedError(fmt::format("{} takes real values only; use re, im or abs", name));
  }
  const std::string_view other = name == "exp" ? name : name == "sinh" ? "cosh" : "sinh";
  const Sum cosine = wave(*function_named("cos"), z.im);
  const Sum sine = wave(*function_named("sin"), z.im);
  return {algebra_->product(real(name, {z.re}), cosine),
          algebra_->product(real(other, {z.re}), sine)};
}

Sum Arithmetic::real(std::string_view function, const std::vector<Sum>& operands) {
  return algebra_->call(*function_named(function), operands);
}

}  // namespace apint::formulas
