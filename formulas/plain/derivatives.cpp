/// Terms without fields are differentiated by the rules of calculus where they are smooth, and all
/// others spectrally.

#include <algorithm>
#include <cmath>

#include "formulas/plain/graph.hpp"

namespace apint::formulas::plain {
namespace {

using Kind = Step::Kind;

/// The rules recurse through an operand, and must not run out of stack.
constexpr std::size_t deepest_operand = 2000;

/// A higher power counts as a function without a rule.
constexpr Real highest_exact_power = 16;

std::optional<std::string_view> slope_of(const Function& function) {
  static const std::map<std::string_view, std::string_view> slopes{
      {"sin", "cos(a)"},
      {"cos", "-sin(a)"},
      {"tan", "1/cos(a)^2"},
      {"atan", "1/(1 + a*a)"},
      {"sinh", "cosh(a)"},
      {"cosh", "sinh(a)"},
      {"tanh", "sech(a)*sech(a)"},
      {"sech", "-tanh(a)*sech(a)"},
      {"exp", "exp(a)"},
      {"log", "1/a"},
      {"ln", "1/a"},
      {"erf", "2/sqrt(acos(-1))*exp(-a*a)"}};
  return slopes.contains(function.name) ? std::optional(slopes.at(function.name)) : std::nullopt;
}

bool takes_a_part(const Step& step) {
  return step.kind == Kind::real_part || step.kind == Kind::imaginary_part ||
         step.kind == Kind::conjugate;
}

}  // namespace

StepId Graph::derivative(StepId f, std::size_t axis, int order) {
  std::vector<StepId> terms;
  for (; order > 0; --order) {
    if (steps_[f].axes != 0 && steps_[f].depth > deepest_operand) {
      throw TextError(
          {TextFault{{std::string(source_.section), std::string(source_.name)},
                     "the operand of a derivative is nested too deeply to be checked"}});
    }
    const auto [slope, rest] = parts_of(f, axis);
    if (!is_zero(rest)) {
      // A message about the operand quotes it as typed, and points at the derivative.
      const Source outer = source_;
      if (!steps_[f].source.text.empty()) source_.text = steps_[f].source.text;
      terms.push_back(
          add({.kind = Kind::derivative, .operands = {rest}, .index = axis, .order = order}));
      source_ = outer;
    }
    f = slope;
  }
  terms.push_back(f);
  return called("sum", std::move(terms));
}

/// True if the step is a constant times this operand, or a part of it.
bool Graph::is_linear_in(const Step& step, std::size_t operand) const {
  const bool scales = step.kind == Kind::product || (step.kind == Kind::quotient && operand == 0);
  return takes_a_part(step) || (scales && steps_[step.operands[1 - operand]].kind == Kind::number);
}

Graph::Parts Graph::parts_of(StepId f, std::size_t axis) {
  if (const auto known = parts_.find({f, axis}); known != parts_.end()) return known->second;
  const Step step = steps_[f];
  const StepId zero = number(0);
  const auto remembered = [&](Parts parts) { return parts_[{f, axis}] = parts; };
  if (!step.has_fields) {
    if (const auto slope = exact_derivative(f, axis)) return remembered({*slope, zero});
  }
  if (step.axes == 0) return {zero, f};
  Step slope{step.kind, step.operands};
  Step rest = slope;
  bool is_parted = false;
  for (std::size_t j = 0; j < step.operands.size(); ++j) {
    if (step.kind != Kind::sum && !is_linear_in(step, j)) continue;
    const Parts parts = parts_of(step.operands[j], axis);
    slope.operands[j] = parts.slope;
    rest.operands[j] = parts.rest;
    is_parted = true;
  }
  return remembered(is_parted ? Parts{add(slope), add(rest)} : Parts{zero, f});
}

/// The chain rule. Nothing where no rule applies.
std::optional<StepId> Graph::exact_derivative(StepId f, std::size_t axis) {
  if (const auto known = derivatives_.find({f, axis}); known != derivatives_.end()) {
    return known->second;
  }
  const Step step = steps_[f];
  if (!step.varies_along(axis)) return number(0);
  if (step.kind == Kind::coordinate) return number(1);
  std::optional<StepId>& slope = derivatives_[{f, axis}];
  std::vector<StepId> terms;
  for (std::size_t j = 0; j < step.operands.size(); ++j) {
    if (!steps_[step.operands[j]].varies_along(axis)) continue;
    const std::optional<StepId> inner = exact_derivative(step.operands[j], axis);
    if (inner && takes_a_part(step)) return slope = add({step.kind, {*inner}});
    const std::optional<StepId> outer = partial_derivative(step, j);
    if (!inner || !outer) return std::nullopt;
    terms.push_back(called("*", {*outer, *inner}));
  }
  return slope = called("sum", std::move(terms));
}

std::optional<StepId> Graph::partial_derivative(const Step& step, std::size_t operand) {
  const StepId last = step.operands.back();
  const auto rule = [&](std::string_view formula) {
    return read({}, {}, formula, {{"a", step.operands.front()}, {"b", last}});
  };
  if (step.kind == Kind::sum) return number(1);
  if (step.kind == Kind::product) return step.operands[1 - operand];
  if (step.kind == Kind::quotient) return rule(operand == 0 ? "1/b" : "-a/b/b");
  if (step.kind == Kind::function) {
    if (const auto slope = slope_of(*step.function)) return rule(*slope);
  }
  const Number p = steps_[last].number;
  if (step.kind == Kind::power && steps_[last].kind == Kind::number && p == std::floor(p.real()) &&
      std::abs(p) <= highest_exact_power) {
    return rule("b*a^(b - 1)");
  }
  return std::nullopt;
}

}  // namespace apint::formulas::plain
