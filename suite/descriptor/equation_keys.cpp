#include "suite/descriptor/equation_keys.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "formulas/names.hpp"
#include "formulas/syntax.hpp"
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

/// Reads each parameter after those that its formula names. A bad value gets a stand-in, so that
/// the faults of the formulas still show.
class ParameterReader {
 public:
  ParameterReader(Keys& problem, EquationText& text) : problem_(problem), text_(text) {}

  void read(Keys& keys, const std::string& name) {
    if (!started_.insert(name).second) return;
    const Json& given = keys.given(name);
    for (const std::string& other :
         formulas::names_in(given.is_string() ? given.get<std::string>() : "")) {
      if (!keys.has(other) || (other == name && name == "epsilon")) continue;
      read(keys, other);
      if (finished_.insert(other).second) {
        keys.fault(other, fmt::format("cannot read {} as a number: it depends on itself",
                                      quoted(keys.given(other))));
        keys.define(other, std::numeric_limits<double>::quiet_NaN());
      }
    }
    finished_.insert(name);
    read_value(keys, name);
  }

  [[nodiscard]] const std::map<std::string, Json>& resolved() const { return resolved_; }

 private:
  void read_value(Keys& keys, const std::string& name) {
    const bool is_epsilon = name == "epsilon";
    const double value = keys.number({name, ""}, is_epsilon ? Range::positive() : Range{});
    if (name == "grid_points" || name == "slice_length" || (is_epsilon && problem_.has(name))) {
      return keys.fault(name, fmt::format("is already a key of the {}",
                                          name == "slice_length" ? "run" : "problem"));
    }
    keys.define(name, value);
    problem_.define(name, value);
    text_.parameters[name] = std::isnan(value) ? 1 : value;
    if (is_epsilon) return problem_.keep(name, value);
    resolved_[name] = value;
  }

  Keys& problem_;
  EquationText& text_;
  std::set<std::string> started_, finished_;
  std::map<std::string, Json> resolved_;
};

void declare_parameters(Keys& keys, EquationText& text) {
  ParameterReader reader(keys, text);
  keys.entries({"parameters", "numbers by name; each may be a formula in the others"},
               [&](Keys& in, const Key& entry) { reader.read(in, entry.name); });
  keep_sorted(keys, "parameters", reader.resolved());
}

/// A number for a complex field is real.
void declare_background(Keys& keys, EquationText& text) {
  keys.entries({"background",
                "a constant for any of the fields, about which the equation is "
                "[linearised](equations.md#a-background); errors leave it out"},
               [&](Keys& in, const Key& entry) {
                 const double value = in.number(entry, {});
                 const bool is_complex = std::ranges::count(text.complex, entry.name) > 0;
                 text.background[entry.name + (is_complex ? "_re" : "")] =
                     std::isnan(value) ? 1 : value;
               });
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

void add_names(const Json& value, std::set<std::string>& names) {
  if (value.is_structured()) {
    for (const Json& inner : value) add_names(inner, names);
  }
  if (!value.is_string()) return;
  for (std::string& name : formulas::names_in(value.get<std::string>()))
    names.insert(std::move(name));
}

}  // namespace

std::set<std::string> names_in_runs(const std::vector<ExpandedRun>& runs) {
  std::set<std::string> names;
  for (const ExpandedRun& run : runs) {
    for (const auto& item : run.json.items()) {
      const std::string& key = item.key();
      if (key != "name" && key != "group" && key != "problem") add_names(item.value(), names);
    }
  }
  return names;
}

/// A misspelt name in --set or in a sweep makes a new parameter, and would change nothing.
void warn_of_names(const Json& problem, const std::set<std::string>& used_by_runs,
                   ProblemSpec& spec) {
  if (!spec.equation) return;
  const EquationText& text = spec.equation->text();
  spec.warnings = formulas::warnings_of_hidden_names(text);
  std::set<std::string> names{"grid_points"};
  if (text.parameters.at("epsilon") == 1) names.insert("epsilon");
  for (const char* key : {"parameters", "domain", "definitions", "equations", "diagnostics",
                          "initial", "background"}) {
    add_names(member(problem, key), names);
  }
  for (const auto& entry : text.parameters) {
    if (names.contains(entry.first) || used_by_runs.contains(entry.first)) continue;
    spec.warnings.push_back(
        fmt::format("the parameter {} is in no formula of the problem or of a run", entry.first));
  }
}

void add_faults(const TextError& error, const Place& problem, Faults& faults) {
  for (const TextFault& fault : error.faults()) {
    Place place = problem;
    for (const std::string& step : fault.key) place = place.key(step);
    faults.add(place, fault.cause);
  }
}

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
  declare_background(keys, text);
  spec.type = {.name = text_problem};
  spec.parameters = text.parameters;
  if (keys.is_outlining() || !keys.needs(1, {"equations"}) || !keys.given("equations").is_object())
    return;
  try {
    spec.equation.emplace(text);
  } catch (const TextError& error) {
    return add_faults(error, keys.place(), keys.faults());
  }
  spec.fields = spec.equation->fields();
  spec.complex_fields = text.complex;
  spec.diagnostics = text.diagnostics.size();
  spec.is_forced = spec.equation->depends_on_time();
  spec.dimensions = text.domain.size();
  spec.points_along_x = text.domain.empty() ? 1 : text.grid_points;
  spec.points = spec.points_along_x * (spec.dimensions == 2 ? text.grid_points : 1);
  spec.modes = spec.fields.size() * (spec.points / 2 + 1);
}

}  // namespace apint
