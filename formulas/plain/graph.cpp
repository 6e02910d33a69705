#include "formulas/plain/graph.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <numbers>
#include <numeric>
#include <utility>

#include "formulas/names.hpp"

namespace apint::formulas::plain {
namespace {

using Kind = Step::Kind;

constexpr std::size_t most_steps = 2'000'000;

std::optional<Kind> kind_named(const std::string& name) {
  static const std::map<std::string, Kind> kinds{
      {"sum", Kind::sum},        {"*", Kind::product},    {"/", Kind::quotient},
      {"?", Kind::choice},       {"re", Kind::real_part}, {"im", Kind::imaginary_part},
      {"conj", Kind::conjugate}, {"arg", Kind::phase},    {"inv_lap", Kind::inverse_laplacian},
      {"mean", Kind::mean}};
  return kinds.contains(name) ? std::optional(kinds.at(name)) : std::nullopt;
}

/// A key that NaN does not upset.
std::array<std::uint64_t, 4> bits_of(Number z) {
  const std::complex<double> head = rounded(z);
  const std::complex<double> tail = rounded(z - Number(head));
  return std::bit_cast<std::array<std::uint64_t, 4>>(
      std::array{head.real(), head.imag(), tail.real(), tail.imag()});
}

/// Fills in what follows from the operands.
void inherit(Step& step, const std::vector<Step>& steps) {
  for (const StepId id : step.operands) {
    const Step& operand = steps[id];
    step.takes_complex |= operand.is_complex;
    step.depth = std::max(step.depth, operand.depth + 1);
    step.has_fields |= operand.has_fields;
    step.has_time |= operand.has_time;
    step.has_wavenumbers |= operand.has_wavenumbers && step.kind != Kind::multiplier;
    if (step.kind < Kind::mean) step.axes |= operand.axes;
  }
  const bool is_real = step.kind == Kind::real_part || step.kind == Kind::imaginary_part ||
                       step.kind == Kind::phase || step.function == function_named("abs");
  step.is_complex |= step.kind == Kind::multiplier || (step.takes_complex && !is_real);
}

}  // namespace

Graph::Graph(const EquationText& text) : text_(&text) {
  names_["π"] = names_["pi"] = number(std::numbers::pi);
  names_["i"] = number({0, 1}, true);
  names_["t"] = add({.kind = Kind::time, .has_time = true});
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const std::string name = axis == 0 ? "x" : "y";
    names_[name] = add({.kind = Kind::coordinate, .index = axis, .axes = 1U << axis});
    names_["k" + name] = add({.kind = Kind::wavenumber, .index = axis, .has_wavenumbers = true});
  }
  for (const auto& [name, value] : text.parameters) names_[name] = number(value);
  std::size_t count = 0;
  for (const std::string& name : real_fields(text)) {
    const StepId departure = add({.kind = Kind::field, .index = count++, .has_fields = true});
    names_[name] = called("sum", {number(text.background_of(name)), departure});
  }
  for (const std::string& name : text.complex) {
    names_[name] =
        called("sum", {names_[name + "_re"], called("*", {names_["i"], names_[name + "_im"]})});
  }
  for (const auto& [name, formula] : text.definitions) unread_definitions_[name] = formula;

  for (const auto& [name, formula] : text.equations) {
    const StepId value = read("equations", name, formula);
    right_sides_.push_back(called("re", {value}));
    if (is_complex(text, name)) right_sides_.push_back(called("im", {value}));
  }
  for (const auto& [name, formula] : text.diagnostics) {
    diagnostics_.push_back(called("re", {read("diagnostics", name, formula)}));
  }
}

/// A formula with `locals` is the program's own, and stands for the step that is being added.
StepId Graph::read(std::string_view section, std::string_view name, std::string_view formula,
                   const Names& locals) {
  std::vector<StepId> ids;
  for (const Node& node : parse(formula)) {
    if (locals.empty()) {
      source_ = {section, name, formula.substr(node.begin, node.end - node.begin), node.column};
    }
    std::vector<StepId> operands;
    operands.reserve(node.operands.size());
    for (const std::size_t operand : node.operands) operands.push_back(ids[operand]);
    ids.push_back(node.kind == Node::Kind::number ? number(node.number)
                  : node.kind == Node::Kind::call ? called(node.name, std::move(operands))
                  : locals.empty()                ? named(node.name)
                                                  : locals.at(node.name));
    if (Step& step = steps_[ids.back()]; step.source.text.empty()) step.source = source_;
  }
  return ids.back();
}

StepId Graph::named(const std::string& name) {
  if (const auto unread = unread_definitions_.find(name); unread != unread_definitions_.end()) {
    const auto definition = std::ranges::find(text_->definitions, name, &NamedFormula::name);
    names_[name] = read("definitions", definition->name, unread->second);
    unread_definitions_.erase(unread);
  }
  return names_.at(name);
}

StepId Graph::called(const std::string& name, std::vector<StepId> operands) {
  const StepId a = operands.front();
  const StepId b = operands.back();
  if (name == "nonlinear") return a;
  if (name == "-") return called("*", {number(-1), a});
  if (name == "^") return power(a, b);
  if (name == "abs2") return called("re", {called("*", {a, called("conj", {a})})});
  if (name == "dx" || name == "dy") {
    const Real order = operands.size() == 1 ? 1 : steps_[b].number.real();
    return derivative(a, name == "dx" ? 0 : 1, static_cast<int>(std::lround(order)));
  }
  if (name == "lap") {
    std::vector<StepId> terms;
    for (std::size_t axis = 0; axis < text_->domain.size(); ++axis) {
      terms.push_back(derivative(a, axis, 2));
    }
    return called("sum", std::move(terms));
  }
  if (name == "integral") {
    const std::vector<double> lengths = text_->lengths();
    const double size = std::accumulate(lengths.begin(), lengths.end(), 1.0, std::multiplies());
    return called("*", {number(size), called("mean", {a})});
  }
  if (name == "fourier") {
    return add({steps_[a].has_wavenumbers ? Kind::multiplier : Kind::product, {a, b}});
  }
  if (const auto kind = kind_named(name)) return add({*kind, std::move(operands)});
  const Function* function = function_named(name);
  if (!function->folds) {
    return add({.kind = Kind::function, .operands = std::move(operands), .function = function});
  }
  if (operands.size() == 1) return add({name == "max" ? Kind::largest : Kind::least, {a}});
  return std::accumulate(operands.begin() + 1, operands.end(), a, [&](StepId left, StepId right) {
    return add({.kind = Kind::function, .operands = {left, right}, .function = function});
  });
}

StepId Graph::power(StepId base, StepId exponent) {
  const Step& p = steps_[exponent];
  // An even power of a modulus has no kink, and so an exact derivative.
  if (steps_[base].function == function_named("abs") && p.kind == Kind::number && !p.is_complex &&
      std::fmod(p.number.real(), 2) == 0) {
    const StepId half = number(p.number.real() / 2);
    return power(called("abs2", {steps_[base].operands[0]}), half);
  }
  return add({Kind::power, {base, exponent}});
}

StepId Graph::number(Number value, bool is_complex) {
  return add({.number = value, .is_complex = is_complex});
}

bool Graph::is_zero(StepId id) const {
  return steps_[id].kind == Kind::number && steps_[id].number == 0.0L;
}

StepId Graph::add(Step step) {
  inherit(step, steps_);
  std::vector<StepId>& operands = step.operands;
  const auto is_number = [&](StepId id) { return steps_[id].kind == Kind::number; };
  // A factor 0 switches a term off, even one that is not finite.
  if ((step.kind == Kind::product && is_zero(operands[1])) ||
      ((step.kind == Kind::product || step.kind == Kind::quotient) && is_zero(operands[0]))) {
    return number(0, step.is_complex);
  }
  if (step.kind == Kind::choice && is_number(operands[0])) {
    return operands[is_zero(operands[0]) ? 2 : 1];
  }
  if (step.is_pointwise() && std::all_of(operands.begin(), operands.end(), is_number)) {
    Values values;
    for (const StepId id : operands) values.push_back(steps_[id].number);
    const Number value = value_at_point(step, values);
    // Only sums keep their extra digits, so that 3*0.1/0.1 is what it is in any program.
    const bool is_rounded = step.kind != Kind::sum && std::ranges::all_of(values, [](Number z) {
                              return z == Number(rounded(z));
                            });
    return number(is_rounded ? Number(rounded(value)) : value, step.is_complex);
  }
  if (step.kind == Kind::sum) {
    std::erase_if(operands, [&](StepId id) { return is_zero(id) && !steps_[id].is_complex; });
    if (operands.size() == 1) return operands[0];
  }
  if (step.kind == Kind::real_part && !step.takes_complex) return operands[0];

  const auto [entry, is_new] =
      known_.try_emplace({step.kind, operands, bits_of(step.number), step.index, step.order,
                          step.function, step.is_complex},
                         steps_.size());
  if (!is_new) return entry->second;
  if (steps_.size() == most_steps) {
    throw TextError({TextFault{{"equations"}, "the formulas grow too large to be checked"}});
  }
  step.source = source_;
  steps_.push_back(std::move(step));
  return entry->second;
}

}  // namespace apint::formulas::plain
