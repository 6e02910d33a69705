#include "suite/descriptor/problem_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apint/check.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/equation_keys.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/descriptor/kept_formulas.hpp"
#include "suite/descriptor/triad_estimate.hpp"
#include "suite/io/csv.hpp"
#include "suite/io/files.hpp"
#include "suite/io/text.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

bool names_a_table(const std::string& text) {
  const std::string lower = lower_case(text);
  return lower.ends_with(".csv") || lower.ends_with(".tsv") || lower.ends_with(".txt") ||
         lower.ends_with(".dat");
}

/// A bad value gets a stand-in, so that the faults of the initial fields still show.
void declare_parameter(Keys& keys, const Parameter& parameter, Parameters& values) {
  const Key key{parameter.name, ""};
  const double most = parameter.name == "grid_points" ? limits::grid_points : 9e15;
  const double value =
      parameter.integer
          ? static_cast<double>(keys.integer(
                key, std::llround(std::max(parameter.least, -9e15)),
                std::llround(std::min(parameter.most, most)),
                parameter.value ? std::optional(std::llround(*parameter.value)) : std::nullopt))
          : keys.number(key, {parameter.least, parameter.most}, parameter.value);
  keys.define(key.name, value);
  values[key.name] =
      std::isnan(value) ? parameter.value.value_or(std::clamp(1.0, parameter.least, parameter.most))
                        : value;
}

/// A small grid tells the fields and the number of axes as well as the real one.
void find_shape(ProblemSpec& spec) {
  ProblemSpec small = spec;
  const Parameter* grid = find_named(spec.type.parameters, "grid_points");
  const double n = grid != nullptr ? spec.parameters.at(grid->name) : 0;
  const bool is_large = n > 256;
  if (is_large) small.parameters[grid->name] = std::max(8.0, grid->least);
  const Problem problem = small.build();
  const double points =
      is_large ? std::pow(n, problem.axes.size()) : static_cast<double>(problem.points());
  if (points > limits::grid_points) {
    throw InputError(
        fmt::format("grid_points {} makes {:.3g} points over all axes, and the limit is {}", n,
                    points, limits::grid_points));
  }
  spec.fields = problem.fields;
  spec.dimensions = problem.axes.size();
  spec.diagnostics = problem.diagnostics.size();
  spec.triads = triad_limits(problem);
  spec.is_forced = problem.nonlinear_at != nullptr;
  spec.points = static_cast<std::size_t>(points);
  spec.points_along_x = problem.axes.empty() ? 1
                        : is_large           ? static_cast<std::size_t>(n)
                                             : problem.axes[0].points.size();
  spec.modes = is_large ? spec.points * problem.fields.size() / 2 : problem.modes();
}

/// Numbers are real, also for a complex field.
std::optional<InitialField> initial_field(const std::string& name, const Json& value,
                                          bool is_imaginary_part) {
  if (value.is_string()) return InitialFormula{name, value.get<std::string>(), is_imaginary_part};
  const auto is_number = [](const Json& entry) { return entry.is_number(); };
  if (!value.is_number() &&
      !(value.is_array() && std::all_of(value.begin(), value.end(), is_number))) {
    return std::nullopt;
  }
  if (is_imaginary_part) return 0.0;
  return value.is_number() ? InitialField(value.get<double>()) : value.get<std::vector<double>>();
}

void read_initial_fields(Keys& keys, const Json& given, ProblemSpec& spec) {
  Json resolved = Json::object();
  for (const auto& entry : given.items()) {
    const Place place = keys.place().key("initial").key(entry.key());
    const std::vector<std::string> parts = spec.fields_named(entry.key());
    if (parts.empty()) {
      keys.faults().add(place,
                        "is not a field of this problem" + suggestion(entry.key(), spec.fields));
    }
    if (entry.value().is_null()) continue;
    for (const std::string& part : parts) {
      auto field = initial_field(entry.key(), entry.value(), part != parts[0]);
      if (!field) {
        keys.faults().add(place, "expected a formula in quotes, or a list of numbers");
      } else if (!spec.initial.emplace(part, std::move(*field)).second) {
        keys.faults().add(place, "give a complex field either whole or by its two parts");
      }
    }
    resolved[entry.key()] = entry.value();
  }
  keys.keep("initial", std::move(resolved));
}

void declare_initial(Keys& keys, bool is_text, ProblemDraft& draft) {
  ProblemSpec& spec = *draft.spec;
  const Key key{"initial",
                "the name of a preset, or the name of a [CSV file](data.md) ending in `.csv`, "
                "`.tsv`, `.txt` or `.dat`, or an object with a formula or a list of values for "
                "each field; absent fields are zero",
                "the first preset; zero for `equation`"};
  Json shape{{"type", Json::array({"string", "object"})}};
  if (!spec.fields.empty()) shape["propertyNames"]["enum"] = spec.fields;
  const Json& given = keys.custom(key, shape.dump());
  const auto& presets = spec.type.presets;
  if (given.is_object() || (given.is_null() && is_text)) {
    if (!spec.fields.empty()) read_initial_fields(keys, given, spec);
  } else if (given.is_string() && names_a_table(given.get<std::string>())) {
    draft.table = given.get<std::string>();
  } else if (presets.empty() || !(given.is_string() || given.is_null())) {
    keys.fault(
        key.name,
        fmt::format("expected {}a CSV file or an object with a formula for each field, found {}",
                    presets.empty() ? "" : "a preset, ",
                    given.is_null() ? "nothing" : quoted(given)));
  } else if (const Preset* preset =
                 find_named(presets, keys.choice(key, names_of(presets), presets[0].name))) {
    for (const auto& [field, text] : preset->formulas)
      spec.initial[field] = InitialFormula{field, text};
  }
}

void declare_type(Keys& keys, const ProblemType& type, ProblemDraft& draft) {
  const std::size_t faults_before = keys.faults().count();
  ProblemSpec& spec = *draft.spec;
  spec.type = type;
  bool has_size = true;
  for (const Parameter& parameter : type.parameters) {
    if (parameter.name == "epsilon") continue;
    const std::size_t before = keys.faults().count();
    declare_parameter(keys, parameter, spec.parameters);
    has_size = has_size && (!parameter.integer || keys.faults().count() == before);
  }
  try {
    find_shape(spec);
  } catch (const std::invalid_argument& error) {
    if (keys.faults().count() == faults_before) keys.faults().add(keys.place(), error.what());
  }
  declare_initial(keys, false, draft);
  if (!has_size) spec.fields.clear();
}

void load_table(ProblemDraft& draft, const std::vector<Axis>& axes, const ReadContext& context) {
  const std::vector<std::string>& fields = draft.spec->fields;
  if (!context.folder) throw InputError("only a descriptor in a file can name a CSV file");
  std::filesystem::path path = *context.folder / draft.table;
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
    std::replace(draft.table.begin(), draft.table.end(), '\\', '/');  // As typed on Windows.
    path = *context.folder / draft.table;
  }
  auto [columns, has_coordinates] =
      parse_initial_csv(read_file(path, limits::file_bytes), path.string(), fields, axes);
  draft.has_coordinates = has_coordinates;
  for (const std::string& field : fields) {
    if (!columns.contains(field)) continue;
    draft.resolved["initial"][field] = columns[field];
    draft.spec->initial[field] = std::move(columns[field]);
  }
}

/// False if the work finds a fault.
template <class Work>
bool attempt(Faults& faults, const Place& place, const std::string& prefix, const Work& work) {
  try {
    work();
    return true;
  } catch (const std::invalid_argument& error) {
    faults.add(place, prefix + error.what());
    return false;
  }
}

bool check_initial(const ProblemDraft& draft, const std::vector<Axis>& axes, Faults& faults) {
  bool is_good = true;
  for (const auto& entry : draft.spec->initial) {
    const auto* formula = std::get_if<InitialFormula>(&entry.second);
    is_good &=
        attempt(faults, draft.place.key("initial").key(formula ? formula->field : entry.first),
                formula ? apint::quoted(Json(formula->text)) + ": " : "",
                [&] { sample_field(entry.second, axes, *draft.spec); });
  }
  return is_good;
}

/// Gives an equation as text the form that suits its initial fields, and returns its problem.
std::optional<Problem> fit_equation(ProblemDraft& draft, const TextEquation& usual, double duration,
                                    Faults& faults) {
  ProblemSpec& spec = *draft.spec;
  const Problem outline{.fields = spec.fields, .axes = usual.axes()};
  if (!check_initial(draft, outline.axes, faults)) return std::nullopt;
  try {
    FittedEquation fitted = usual.fitted(initial_values(spec, outline), duration);
    spec.equation = std::move(fitted.equation);
    spec.triads = triad_limits(fitted.problem);
    spec.warnings.insert(spec.warnings.end(), fitted.warnings.begin(), fitted.warnings.end());
    return std::move(fitted.problem);
  } catch (const TextError& error) {
    add_faults(error, draft.place, faults);
    return std::nullopt;
  }
}

}  // namespace

void declare_problem(Keys& keys, const FullRegistry& registry, ProblemDraft& draft) {
  const std::string chosen =
      keys.choice({"type",
                   "one from [problems.md](problems.md), which lists its further keys, or an "
                   "[equation as text](#equations-as-text)"},
                  names_with(registry.problems, text_problem));
  const bool has_text = !is_registered(registry.problems, text_problem);
  const double epsilon =
      keys.number({"epsilon", "ε", "required; 1 for `equation`"}, Range::positive(),
                  has_text && chosen == text_problem ? std::optional(1.0) : std::nullopt);
  keys.define("epsilon", epsilon);
  draft.spec->parameters["epsilon"] = std::isnan(epsilon) ? 1 : epsilon;
  if (chosen.empty() && !keys.is_outlining()) return keys.pass_over_the_rest();
  for (const ProblemType& type : registry.problems) {
    keys.when({"type", {type.name}}, [&] { declare_type(keys, type, draft); });
  }
  if (has_text) {
    keys.when({"type", {text_problem}}, [&] {
      draft.spec->fields.clear();  // An outline has been through the other types.
      declare_equation(keys, *draft.spec);
      declare_initial(keys, true, draft);
    });
  }
  declare_kept_formulas(keys);
}

ProblemDraft read_problem(const Json& json, const Place& place, const FullRegistry& registry,
                          Faults& faults) {
  ProblemDraft draft{.place = place};
  draft.spec->parameters["epsilon"] = 1;
  draft.resolved =
      Keys::read(json, place, faults, [&](Keys& keys) { declare_problem(keys, registry, draft); });
  draft.formulas = formulas_of_problem(json, draft.resolved);
  return draft;
}

void load_initial_table(ProblemDraft& draft, const ReadContext& context, Faults& faults) {
  const ProblemSpec& spec = *draft.spec;
  if (spec.fields.empty() || draft.table.empty()) return;
  attempt(faults, draft.place.key("initial"), "", [&] {
    load_table(draft, spec.equation ? spec.equation->axes() : spec.build().axes, context);
  });
}

void build_problem(ProblemDraft& draft, double duration, const ReadContext& context,
                   Faults& faults) {
  ProblemSpec& spec = *draft.spec;
  if (spec.fields.empty()) return;
  const std::size_t faults_before = faults.count();
  std::optional<Problem> built;
  attempt(faults, draft.place, "", [&] {
    built = spec.equation ? fit_equation(draft, *spec.equation, duration, faults) : spec.build();
  });
  if (!built) return;
  const Problem& problem = *built;
  spec.is_built = true;
  spec.some_rates = some_rates_of(problem);
  spec.modes = problem.modes();
  spec.fastest_rate = fastest_rate(problem);
  if (!context.examine) return;

  // An equation as text has had its own check, and random states may lie outside its domain.
  if (!spec.equation) {
    check_initial(draft, problem.axes, faults);
    for (const std::string& failure : check_problem(problem)) faults.add(draft.place, failure);
  }
  if (faults.count() > faults_before) return;
  auto warning = draft.has_coordinates ? std::nullopt : end_point_warning(spec, problem);
  if (!warning) warning = resolution_warning(spec, problem);
  if (warning) spec.warnings.push_back(*warning);
}

}  // namespace apint
