#include "suite/descriptor/equation_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <cmath>
#include <set>
#include <utility>

#include "suite/limits.hpp"

namespace apint {
namespace {

/// Those of a run join those of the top level, so only a sorted object reads back as itself.
void keep_sorted(Keys& keys, const std::string& name, const std::map<std::string, Json>& entries) {
  keys.keep(name, entries.empty() ? Json() : Json(entries));
}

void declare_grid(Keys& keys, EquationText& text) {
  const Key key{"grid_points", "along each axis of the domain"};
  constexpr std::int64_t usual = 64;
  const std::int64_t points = keys.integer(key, 1, std::llround(limits::grid_points), usual);
  if (!keys.has("domain")) {
    if (keys.has(key.name)) keys.fault(key.name, "needs a \"domain\"; without one this is an ODE");
    return keys.keep(key.name, nullptr);
  }
  text.grid_points = static_cast<std::size_t>(points);
  keys.define(key.name, text.parameters[key.name] = static_cast<double>(points));
}

/// A bad value gets a stand-in, so that the faults of the formulas still show.
void declare_parameters(Keys& keys, EquationText& text) {
  std::map<std::string, Json> resolved;
  keys.entries(
      {"parameters", "numbers by name; each may be a formula in those before it"},
      [&](Keys& in, const Key& entry) {
        const std::string& name = entry.name;
        const bool is_epsilon = name == "epsilon";
        const double value = in.number(entry, is_epsilon ? Range::positive() : Range{});
        if (name == "grid_points" || name == "slice_length" || (is_epsilon && keys.has(name))) {
          return in.fault(name, fmt::format("is already a key of the {}",
                                            name == "slice_length" ? "run" : "problem"));
        }
        in.define(name, value);
        keys.define(name, value);
        text.parameters[name] = std::isnan(value) ? 1 : value;
        if (is_epsilon) return keys.keep(name, value);
        resolved[name] = value;
      });
  keep_sorted(keys, "parameters", resolved);
}

Interval declare_period(Keys& keys, const Key& key) {
  const std::vector<double> ends = keys.numbers(key, {});
  const bool is_list = keys.given(key.name).is_array();
  if (is_list && ends.size() != 2 && keys.is_good(key.name)) {
    keys.fault(key.name, "expected a start and an end, as in [\"-pi\", \"pi\"]");
  }
  const Interval period{is_list ? ends.front() : 0, ends.back()};
  return keys.is_good(key.name) && !std::isnan(period.to - period.from) ? period : Interval{0, 1};
}

void declare_domain(Keys& keys, EquationText& text) {
  keys.object({"domain", "the periods in space", "none, for an ODE"}, "domain", Presence::optional,
              [&](Keys& in) {
                text.domain.push_back(
                    declare_period(in, {"x", "`[start, end]`, or the length of a period from 0"}));
                const Key y{"y", "the same, for a rectangle"};
                in.custom(y, R"({"type": ["number", "string", "array"]})");
                if (in.has(y.name)) text.domain.push_back(declare_period(in, y));
              });
  if (keys.has("domain") && text.domain.empty()) text.domain.push_back({0, 1});
  const double points = std::pow(text.grid_points, text.domain.size());
  if (points <= limits::grid_points) return;
  keys.fault("grid_points", fmt::format("makes {:.3g} points over all axes, and the limit is {}",
                                        points, limits::grid_points));
  text.grid_points = 1;
}

std::vector<NamedFormula> declare_formulas(Keys& keys, const Key& key) {
  std::vector<NamedFormula> formulas;
  keys.entries(key, [&](Keys& in, const Key& entry) {
    const Json& given = in.custom(entry, "{}");
    if (!given.is_string() && !given.is_number()) {
      in.fault(entry.name, "expected a formula in quotes, found " + quoted(given));
    }
    formulas.push_back({entry.name, given.is_string()   ? given.get<std::string>()
                                    : given.is_number() ? given.dump()
                                                        : "0"});
    in.keep(entry.name, formulas.back().text);
  });
  return formulas;
}

void add_words(const Json& value, std::set<std::string>& words) {
  if (value.is_structured()) {
    for (const Json& inner : value) add_words(inner, words);
  }
  if (!value.is_string()) return;
  std::string word;
  for (const char c : value.get<std::string>() + ' ') {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_') {
      word += c;
    } else if (!word.empty()) {
      words.insert(std::exchange(word, {}));
    }
  }
}

/// A misspelt name in --set or in a sweep makes a new parameter, and would change nothing.
void warn_of_idle_parameters(const Keys& keys, const EquationText& text, ProblemSpec& spec) {
  std::set<std::string> words{"grid_points"};
  if (text.parameters.at("epsilon") == 1) words.insert("epsilon");
  for (const char* key :
       {"parameters", "domain", "definitions", "equations", "diagnostics", "initial"}) {
    add_words(keys.given(key), words);
  }
  for (const auto& entry : text.parameters) {
    if (words.contains(entry.first)) continue;
    spec.warnings.push_back(
        fmt::format("the parameter {} is in no formula of the problem", entry.first));
  }
}

}  // namespace

void declare_equation(Keys& keys, ProblemSpec& spec) {
  EquationText text{.parameters = {{"epsilon", spec.epsilon()}}};
  declare_grid(keys, text);
  declare_parameters(keys, text);
  declare_domain(keys, text);
  text.complex = keys.texts({"complex", "a list of the fields that are complex"});
  text.definitions =
      declare_formulas(keys, {"definitions", "formulas by name, for use in the others"});
  std::map<std::string, Json> definitions;
  for (const auto& [name, formula] : text.definitions) definitions[name] = formula;
  keep_sorted(keys, "definitions", definitions);
  text.equations = declare_formulas(
      keys, {"equations", "the time derivative of each field, by its name", "required"});
  text.diagnostics = declare_formulas(
      keys, {"diagnostics", "numbers to [record](#recording), by name, such as `mean(u^2)`"});
  spec.type = {.name = text_problem};
  spec.parameters = text.parameters;
  if (keys.is_outlining() || !keys.needs(1, {"equations"}) || !keys.given("equations").is_object())
    return;
  try {
    spec.equation.emplace(text);
  } catch (const TextError& error) {
    for (const TextFault& fault : error.faults()) {
      Place place = keys.place();
      for (const std::string& step : fault.key) place = place.key(step);
      keys.faults().add(place, fault.cause);
    }
    return;
  }
  spec.type.make = [equation = *spec.equation](const Parameters&) { return equation.problem(); };
  spec.fields = spec.equation->fields();
  spec.complex_fields = text.complex;
  spec.diagnostics = text.diagnostics.size();
  spec.is_forced = spec.equation->depends_on_time();
  spec.dimensions = text.domain.size();
  spec.points_along_x = text.domain.empty() ? 1 : text.grid_points;
  spec.points = spec.points_along_x * (spec.dimensions == 2 ? text.grid_points : 1);
  spec.modes = spec.fields.size() * (spec.points / 2 + 1);
  warn_of_idle_parameters(keys, text, spec);
}

}  // namespace apint
