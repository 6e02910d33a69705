#include "suite/descriptor/problem_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "apint/check.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/initial.hpp"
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

}  // namespace

Problem ProblemSpec::build() const {
  Problem problem = type.make(parameters);
  problem.epsilon = epsilon();
  return problem;
}

ProblemReader::ProblemReader(const Json& json, const Place& place, const ReadContext& context,
                             Faults& faults)
    : place_(place), context_(&context), faults_(&faults) {
  const std::size_t faults_before = faults.count();
  ObjectReader reader(json, place, faults);
  const auto& types = context.registry.problems;
  const ProblemType* type = find_named(types, reader.choice("type", names_of(types)));
  const auto take = [&](const std::string& name, double value) {
    spec_->parameters[name] = value;
    reader.define(name, value);
  };
  take("epsilon", reader.number("epsilon", Range::positive()));
  if (type == nullptr) return;  // Which other keys belong here is unknown.

  spec_->type = *type;
  bool has_size = true;
  for (const Parameter& key : type->parameters) {
    if (key.name == "epsilon") continue;
    if (!key.integer) {
      take(key.name, reader.number(key.name, {key.least, key.most}, key.value));
      continue;
    }
    const double most = key.name == "grid_points" ? limits::grid_points : 9e15;
    const std::size_t before = faults.count();
    take(key.name, static_cast<double>(reader.integer(
                       key.name, std::llround(std::max(key.least, -9e15)),
                       std::llround(std::min(key.most, most)),
                       key.value ? std::optional(std::llround(*key.value)) : std::nullopt)));
    has_size = has_size && faults.count() == before;
  }
  // With stand-ins for bad numbers, the faults of the initial fields still show.
  for (const Parameter& key : type->parameters) {
    double& value = spec_->parameters[key.name];
    if (std::isnan(value)) value = key.value.value_or(std::clamp(1.0, key.least, key.most));
  }
  if (std::isnan(spec_->epsilon())) spec_->parameters["epsilon"] = 1;
  const bool has_good_keys = faults.count() == faults_before;
  try {
    find_shape();
    is_sound_ = true;
  } catch (const std::invalid_argument& error) {
    if (has_good_keys) faults.add(place, error.what());
  }
  read_initial(reader);
  is_sound_ = is_sound_ && has_size;
  resolved_ = reader.finish();
}

/// A small grid tells the fields and the number of axes as well as the real one.
void ProblemReader::find_shape() {
  ProblemSpec small = *spec_;
  const Parameter* grid = find_named(small.type.parameters, "grid_points");
  const double n = grid != nullptr ? small.parameters.at(grid->name) : 0;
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
  spec_->fields = problem.fields;
  spec_->dimensions = problem.axes.size();
  spec_->degree = problem.degree;
  spec_->points = static_cast<std::size_t>(points);
  spec_->points_along_x = problem.axes.empty() ? 1
                          : is_large           ? static_cast<std::size_t>(n)
                                               : problem.axes[0].points.size();
  spec_->modes = is_large ? spec_->points * problem.fields.size() / 2 : problem.modes();
}

void ProblemReader::read_initial(ObjectReader& reader) {
  const Json& given = reader.raw("initial");
  const auto& presets = spec_->type.presets;
  spec_->initial = Json::object();
  if (given.is_object()) {
    if (!is_sound_) return;
    for (const auto& entry : given.items()) {
      if (std::count(spec_->fields.begin(), spec_->fields.end(), entry.key()) == 0) {
        faults_->add(place_.key("initial").key(entry.key()),
                     "is not a field of this problem" + suggestion(entry.key(), spec_->fields));
      } else if (!entry.value().is_null()) {
        spec_->initial[entry.key()] = entry.value();
      }
    }
    reader.keep("initial", spec_->initial);
  } else if (given.is_string() && names_a_table(given.get<std::string>())) {
    csv_ = given.get<std::string>();
  } else if (presets.empty() || !(given.is_string() || given.is_null())) {
    reader.fault("initial", "expected a preset, a CSV file or an object of formulas, found " +
                                (given.is_null() ? "nothing" : quoted(given)));
  } else if (const Preset* preset = find_named(
                 presets, reader.choice("initial", names_of(presets), presets[0].name))) {
    for (const auto& [field, formula] : preset->formulas) spec_->initial[field] = formula;
  }
}

void ProblemReader::load_csv(const Problem& problem) {
  try {
    if (!context_->folder) throw InputError("only a descriptor in a file can name a CSV file");
    std::filesystem::path path = *context_->folder / csv_;
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
      std::replace(csv_.begin(), csv_.end(), '\\', '/');  // As typed on Windows.
      path = *context_->folder / csv_;
    }
    auto columns = parse_initial_csv(read_file(path, limits::file_bytes), path.string(),
                                     problem.fields, problem.axes);
    for (const std::string& field : problem.fields) {
      if (columns.contains(field)) spec_->initial[field] = columns[field];
    }
    resolved_["initial"] = spec_->initial;
  } catch (const InputError& error) {
    faults_->add(place_.key("initial"), error.what());
  }
}

void ProblemReader::complete() {
  if (!is_sound_ || std::exchange(is_complete_, true)) return;
  const std::size_t faults_before = faults_->count();
  Problem problem;
  try {
    problem = spec_->build();
  } catch (const std::invalid_argument& error) {
    faults_->add(place_, error.what());
    return;
  }
  spec_->modes = problem.modes();
  spec_->fastest_rate = fastest_rate(problem);
  if (!csv_.empty()) load_csv(problem);
  if (!context_->examine) return;

  for (const auto& entry : spec_->initial.items()) {
    try {
      sample_field(entry.value(), problem.axes, spec_->parameters);
    } catch (const InputError& error) {
      faults_->add(
          place_.key("initial").key(entry.key()),
          entry.value().is_string() ? quoted(entry.value()) + ": " + error.what() : error.what());
    }
  }
  for (const std::string& failure : check_problem(problem)) faults_->add(place_, failure);
  if (faults_->count() > faults_before) return;
  if (auto warning = resolution_warning(*spec_, problem)) spec_->warnings.push_back(*warning);
}

}  // namespace apint
