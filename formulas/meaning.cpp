#include "formulas/meaning.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "formulas/calculus.hpp"
#include "formulas/function_names.hpp"
#include "formulas/names.hpp"
#include "formulas/operators.hpp"
#include "libcore/equation/waves.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

constexpr std::size_t deepest_definitions = 200;

/// The functions that only equations know. Those from `dx` on act in space.
constexpr std::array<std::string_view, 13> extras{
    "nonlinear", "re",  "im",      "conj", "abs2",     "arg",    "dx",
    "dy",        "lap", "inv_lap", "mean", "integral", "fourier"};

constexpr const char* stray_wavenumbers = "kx and ky belong in g of fourier(g, f)";

bool inherits_complex_type(const Node& call, std::span<const Value> operands) {
  if (operands.empty() || gives_real_value(call.name)) return false;
  return std::any_of(operands.begin() + (call.name == "fourier" ? 1 : 0), operands.end(),
                     [](const Value& z) { return z.is_of_complex_type; });
}

void require_no_wavenumbers(const Traits& operand) {
  if (operand.wavenumbers) throw UnplacedError(stray_wavenumbers);
}

}  // namespace

Interpreter::Interpreter(const EquationText& text, Algebra& algebra, ArithmeticRules rules)
    : text_(&text), algebra_(&algebra), rules_(rules), arithmetic_(algebra, rules) {
  names_["π"] = names_["pi"] = {constant(std::numbers::pi)};
  names_["i"] = {{}, constant(1)};
  names_["t"] = {algebra.variable(Kind::time)};
  for (std::size_t axis = 0; axis < text.domain.size(); ++axis) {
    names_[axis == 0 ? "x" : "y"] = {algebra.variable(Kind::coordinate, axis)};
    names_["kx"] = {algebra.variable(Kind::wavenumber, 0)};
    names_["ky"] = {algebra.variable(Kind::wavenumber, 1)};
  }
  for (const auto& [name, value] : text.parameters) names_[name] = {constant(value)};
  std::size_t count = 0;
  for (const std::string& name : real_fields(text)) {
    names_[name] = {algebra.variable(Kind::field, count++) + constant(text.background_of(name))};
  }
  for (const std::string& name : text.complex) {
    names_[name] = {names_[name + "_re"].re, names_[name + "_im"].re};
  }
  for (const auto& [name, formula] : text.definitions) definitions_[name].text = &formula;
}

std::optional<Value> Interpreter::read(const std::vector<std::string>& key,
                                       const std::string& formula) {
  return value_of(key, formula, true);
}

std::optional<Value> Interpreter::read_real(const std::vector<std::string>& key,
                                            const std::string& formula) {
  std::optional<Value> value = read(key, formula);
  if (!value || value->is_real()) return value;
  ArithmeticRules rules = rules_;
  rules.has_complex_roots = false;
  const std::optional<Value> real = Interpreter(*text_, *algebra_, rules).read(key, formula);
  return real && real->is_real() ? real : value;
}

void Interpreter::read_definitions() {
  for (const auto& [name, formula] : text_->definitions) defined(name, definitions_[name]);
}

std::optional<Value> Interpreter::value_of(const std::vector<std::string>& key,
                                           const std::string& formula, bool is_whole) {
  std::size_t column = 1;
  try {
    const Syntax syntax = parse(formula);
    std::vector<Value> values;
    for (const Node& node : syntax) {
      column = node.column;
      std::vector<Value> operands;
      operands.reserve(node.operands.size());
      for (const std::size_t operand : node.operands) operands.push_back(values[operand]);
      std::optional<Value> value = node.kind == Node::Kind::number ? Value{constant(node.number)}
                                   : node.kind == Node::Kind::name ? named(node)
                                                                   : called(node, operands);
      if (!value) return std::nullopt;
      value->is_of_complex_type |= !value->is_real() || inherits_complex_type(node, operands);
      algebra_->charge(value->re.size() + value->im.size());
      values.push_back(std::move(*value));
    }
    if (is_whole) require_usable(syntax, values);
    return values.back();
  } catch (const UnplacedError& error) {
    faults_.push_back({key, fmt::format("at column {}: {}", column, error.what())});
  } catch (const InputError& error) {
    faults_.push_back({key, error.what()});
  }
  return std::nullopt;
}

std::optional<Value> Interpreter::named(const Node& name) {
  if (const auto entry = definitions_.find(name.name); entry != definitions_.end()) {
    if (const auto first = std::find(open_.begin(), open_.end(), name.name); first != open_.end()) {
      refuse_at(name.column, fmt::format("\"{0}\" is defined by itself: {1} -> {0}", name.name,
                                         fmt::join(first, open_.end(), " -> ")));
    }
    if (open_.size() == deepest_definitions) {
      refuse_at(name.column,
                fmt::format("definitions are nested more than {} deep", deepest_definitions));
    }
    return defined(name.name, entry->second);
  }
  const auto entry = names_.find(name.name);
  if (entry == names_.end()) refuse_unknown(name);
  return entry->second;
}

const std::optional<Value>& Interpreter::defined(const std::string& name, Definition& definition) {
  if (!definition.is_read) {
    open_.push_back(name);
    definition.value = value_of({"definitions", name}, *definition.text, false);
    definition.is_read = true;
    open_.pop_back();
  }
  return definition.value;
}

void Interpreter::refuse_unknown(const Node& name) const {
  const std::string& word = name.name;
  const std::size_t cut = word.find_last_not_of('x');
  if (cut != std::string::npos && cut + 1 < word.size() && word[cut] == '_' &&
      names_.contains(word.substr(0, cut))) {
    refuse_at(name.column, fmt::format("\"{:.64}\" is not a known name; write dx({}, {})", word,
                                       word.substr(0, cut), word.size() - cut - 1));
  }
  if (word == "x" || word == "y") {
    refuse_at(name.column,
              fmt::format("\"{}\" is neither a field nor an axis of \"domain\"", word));
  }
  std::vector<std::string> known;
  for (const auto& [other, value] : names_) known.push_back(other);
  for (const auto& [other, definition] : definitions_) known.push_back(other);
  refuse_name(name, known);
}

Value Interpreter::called(const Node& call, std::span<const Value> operands) {
  const std::string& name = call.name;
  const Value& z = operands[0];
  if (std::find(extras.begin(), extras.end(), name) == extras.end()) {
    const bool is_extreme = (name == "max" || name == "min") && operands.size() == 1;
    if (is_extreme && z.is_real() && !text_->domain.empty()) {
      return {algebra_->extreme(name == "max" ? Kind::largest : Kind::least, z.re)};
    }
    if (function_named(name) == nullptr && (names_.contains(name) || definitions_.contains(name))) {
      refuse_at(call.column,
                fmt::format("\"{0}\" takes no arguments; a product is {0}*(...)", name));
    }
    return arithmetic_.call(function_of(call, extras), operands);
  }
  const bool takes_order = name == "dx" || name == "dy";
  require_operands(call, name == "fourier" ? 2 : 1, takes_order || name == "fourier" ? 2 : 1);
  if (name == "nonlinear") return {algebra_->sealed(z.re), algebra_->sealed(z.im)};
  if (name == "re") return {z.re};
  if (name == "im") return {z.im};
  if (name == "conj") return {z.re, -1 * z.im};
  if (name == "abs2") return {arithmetic_.squared_modulus(z)};
  if (name == "arg") return {arithmetic_.phase(z)};
  return in_space(call, operands);
}

Value Interpreter::in_space(const Node& call, std::span<const Value> operands) {
  const std::string& name = call.name;
  const std::vector<Interval>& domain = text_->domain;
  if (domain.size() < (name == "dy" ? 2 : 1)) {
    throw UnplacedError(
        fmt::format("{} needs the axis {} in \"domain\"", name, name == "dy" ? "y" : "x"));
  }
  if (name == "fourier") return fourier(operands[0], operands[1]);
  const Value& f = operands[0];
  if (name == "inv_lap") return apply({.multipliers = {Operator::inverse_laplacian}}, f);
  if (name == "lap") {
    const Value along_x = derivative(0, 2, f);
    const Value along_y = domain.size() > 1 ? derivative(1, 2, f) : Value{};
    return {along_x.re + along_y.re, along_x.im + along_y.im};
  }
  if (name == "mean" || name == "integral") {
    double size = 1;
    for (const auto& [from, to] : domain) size *= name == "mean" ? 1 : to - from;
    return apply({.multipliers = {Operator::mean}}, {size * f.re, size * f.im});
  }
  const Value given = operands.size() > 1 ? operands[1] : Value{constant(1)};
  const double order = given.is_real() ? number_in(given.re).value_or(-1) : -1;
  if (!(order >= 0 && order <= Algebra::highest_derivative && order == std::floor(order))) {
    throw UnplacedError(fmt::format(
        "the order of a derivative is a whole number from 0 to {}, as in dx(f, 2); for others "
        "there is fourier",
        Algebra::highest_derivative));
  }
  return derivative(name == "dx" ? 0 : 1, static_cast<int>(order), f);
}

Value Interpreter::derivative(std::size_t axis, int order, const Value& f) {
  require_no_wavenumbers(traits(f));
  Derivative along(*algebra_, axis);
  return {along.of(f.re, order), along.of(f.im, order)};
}

/// With g = h + i a for real operators h and a. One that vanishes on this grid is left out, so that
/// a real field stays real under an even g, or under i times an odd one.
Value Interpreter::fourier(const Value& g, const Value& f) {
  const Traits of_g = traits(g);
  if (of_g.fields || of_g.space || of_g.time) {
    throw UnplacedError("g in fourier(g, f) can depend on kx, ky and parameters only");
  }
  if (!of_g.wavenumbers) return arithmetic_.times(g, f);

  MultiplierParts parts(*algebra_, g.re, g.im);
  const Waves waves(text_->grid_points, text_->domain.size() == 2);
  const std::array lengths{text_->domain.front().to - text_->domain.front().from,
                           text_->domain.back().to - text_->domain.back().from};
  bool has_h = false;
  bool has_a = false;
  for (std::size_t wave = 0; wave < waves.size(); ++wave) {
    const Wavevector k = waves.wavevector(wave, lengths);
    const auto [h, a] = parts.at(k);
    if (!std::isfinite(std::abs(h) + std::abs(a))) {
      throw UnplacedError(fmt::format(
          "g in fourier(g, f) is not finite at (kx, ky) = ({:g}, {:g}) or its opposite; give it a "
          "value there, as in kx == 0 ? 0 : 1/kx",
          k.x, k.y));
    }
    has_h = has_h || std::abs(h) > 1e-14 * std::abs(a);
    has_a = has_a || std::abs(a) > 1e-14 * std::abs(h);
  }
  const Value hf = has_h ? apply(algebra_->multiplier(g.re, g.im, false), f) : Value{};
  const Value af = has_a ? apply(algebra_->multiplier(g.re, g.im, true), f) : Value{};
  return {hf.re - af.im, hf.im + af.re};
}

Value Interpreter::apply(const Operator& op, const Value& f) {
  require_no_wavenumbers(traits(f));
  return {algebra_->apply(op, f.re), algebra_->apply(op, f.im)};
}

/// A definition or a branch not taken may hold what a whole formula must not.
void Interpreter::require_usable(const Syntax& syntax, const std::vector<Value>& values) const {
  const auto refuse_if = [&](auto is_bad, const char* cause) {
    std::size_t node = syntax.size() - 1;
    const auto is_bad_node = [&](std::size_t j) { return is_bad(traits(values[j])); };
    if (!is_bad_node(node)) return;
    while (true) {
      const std::vector<std::size_t>& operands = syntax[node].operands;
      const auto source = std::find_if(operands.begin(), operands.end(), is_bad_node);
      if (source == operands.end()) refuse_at(syntax[node].column, cause);
      node = *source;
    }
  };
  refuse_if([](const Traits& found) { return !found.is_finite; },
            "this is not a finite number, as after a division by zero or the root of a negative");
  refuse_if([](const Traits& found) { return found.wavenumbers; }, stray_wavenumbers);
}

Traits Interpreter::traits(const Value& z) const {
  Sum both = z.re;
  both.insert(both.end(), z.im.begin(), z.im.end());
  return algebra_->traits(both);
}

}  // namespace apint::formulas
