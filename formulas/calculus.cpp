#include "formulas/calculus.hpp"

#include <array>
#include <cmath>
#include <limits>
#include <string_view>

#include "formulas/formula.hpp"
#include "formulas/syntax.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// The derivative of a function of a; a quotient is always 1/a. Functions with a jump or a kink are
/// left out, and so are roots, which have a kink in sqrt(x^2).
constexpr auto rules = std::to_array<std::array<std::string_view, 2>>({
    {"/", "-(1/a)^2"},
    {"sin", "cos(a)"},
    {"cos", "-sin(a)"},
    {"tan", "1 + tan(a)^2"},
    {"atan", "1/(1 + a^2)"},
    {"sinh", "cosh(a)"},
    {"cosh", "sinh(a)"},
    {"tanh", "sech(a)^2"},
    {"sech", "-sech(a)*tanh(a)"},
    {"exp", "exp(a)"},
    {"log", "1/a"},
    {"ln", "1/a"},
    {"erf", "exp(-a^2)/sqrt(atan(1))"},
});

/// These hold only away from kinks and ends, so they serve at a point alone.
constexpr auto local_rules = std::to_array<std::array<std::string_view, 2>>({
    {"sqrt", "0.5/sqrt(a)"},
    {"cbrt", "1/(3*cbrt(a)^2)"},
    {"abs", "a/abs(a)"},
    {"asin", "1/sqrt(1 - a^2)"},
    {"acos", "-1/sqrt(1 - a^2)"},
    {"asinh", "1/sqrt(a^2 + 1)"},
    {"acosh", "1/sqrt(a^2 - 1)"},
    {"atanh", "1/(1 - a^2)"},
    {"log2", "1/(a*log(2))"},
    {"log10", "1/(a*log(10))"},
    {"log1p", "1/(1 + a)"},
    {"expm1", "exp(a)"},
    {"erfc", "-exp(-a^2)/sqrt(atan(1))"},
});

Sum value_at(Algebra& algebra, std::string_view formula, const Sum& a) {
  std::vector<Value> values;
  for (const Node& node : parse(formula)) {
    std::vector<Value> operands;
    operands.reserve(node.operands.size());
    for (const std::size_t operand : node.operands) operands.push_back(values[operand]);
    values.push_back(node.kind == Node::Kind::call
                         ? Arithmetic(algebra).call(function_of(node), operands)
                         : Value{node.name == "a" ? a : constant(node.number)});
  }
  return values.back().re;
}

}  // namespace

double slope_at(const Function& function, std::span<const double> operands, std::size_t which) {
  const double a = operands.front();
  const double last = operands.back();
  if (function.name == "^") {
    return which == 0 ? last * std::pow(a, last - 1) : std::pow(a, last) * std::log(a);
  }
  for (const auto table : {std::span(rules).subspan(0), std::span(local_rules).subspan(0)}) {
    for (const auto& [name, formula] : table) {
      if (name == function.name) return Formula(std::string(formula), {{"a", last}})();
    }
  }
  return std::numeric_limits<double>::quiet_NaN();
}

Sum Derivative::of(Sum a, int order) {
  Sum spectral;
  for (; order > 0; --order) {
    std::vector<Term> exact;
    Sum rest;
    for (const Term& term : a) {
      if (const auto slope = by_rule(term)) {
        exact.insert(exact.end(), slope->begin(), slope->end());
      } else {
        rest.push_back(term);
      }
    }
    spectral = spectral +
               algebra_->apply(axis_ == 0 ? Operator{.dx = order} : Operator{.dy = order}, rest);
    a = collected(std::move(exact));
  }
  return spectral + a;
}

std::optional<Sum> Derivative::by_rule(const Term& term) {
  const Traits traits = algebra_->traits(term);
  if (traits.fields || term.op != identity) return std::nullopt;
  if (!traits.varies_in_space) return Sum{};
  if (!known_.contains(term.atom)) known_[term.atom] = by_rule(algebra_->atom(term.atom));
  const std::optional<Sum>& slope = known_[term.atom];
  if (!slope) return std::nullopt;
  algebra_->charge(16 * slope->size());
  return term.factor * *slope;
}

std::optional<Sum> Derivative::by_rule(const Sum& a) {
  std::vector<Term> terms;
  for (const Term& term : a) {
    const auto slope = by_rule(term);
    if (!slope) return std::nullopt;
    terms.insert(terms.end(), slope->begin(), slope->end());
  }
  return collected(std::move(terms));
}

/// The chain rule.
std::optional<Sum> Derivative::by_rule(const Atom& atom) {
  if (atom.kind == Kind::coordinate) return constant(atom.index == axis_ ? 1 : 0);
  Sum total;
  for (std::size_t j = 0; j < atom.operands.size(); ++j) {
    const auto inner = by_rule(algebra_->sum(atom.operands[j]));
    if (inner && inner->empty()) continue;
    const auto outer = partial(atom, j);
    if (!inner || !outer) return std::nullopt;
    total = total + algebra_->product(*outer, *inner);
  }
  return total;
}

std::optional<Sum> Derivative::partial(const Atom& atom, std::size_t operand) {
  if (atom.kind == Kind::product) {
    Sum others = constant(1);
    for (std::size_t j = 0; j < atom.operands.size(); ++j) {
      if (j != operand) others = algebra_->product(others, algebra_->sum(atom.operands[j]));
    }
    return others;
  }
  for (const auto& [name, formula] : rules) {
    if (name == functions()[atom.index].name) {
      return value_at(*algebra_, formula, algebra_->sum(atom.operands.back()));
    }
  }
  return std::nullopt;
}

}  // namespace apint::formulas
