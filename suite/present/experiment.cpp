#include "suite/present/experiment.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "libcore/errors.hpp"
#include "suite/io/document.hpp"
#include "suite/io/keys.hpp"
#include "suite/result/file.hpp"

namespace apint::present {
namespace {

bool are_close(Number a, Number b) {
  return std::abs(a.value_or(0) - b.value_or(0)) <= 1e-10 * a.value_or(0);
}

std::set<std::string_view> averages_of(const Runs& runs) {
  std::set<std::string_view> averages;
  for (const Run* run : runs) {
    if (const auto* average = average_of(*run)) averages.insert(word_for(average->evaluation));
  }
  return averages;
}

}  // namespace

Experiment::Experiment(Result result) : Result(std::move(result)), settings(*this) {
  Document document{source, Json::object(), {}};
  for (const char* key : {"topic", "figures", "claims"})
    document.root[key] = member(*descriptor, key);
  Faults faults(document);
  Keys::read(document.root, {}, faults,
             [&](Keys& keys) { declared = declarations::declare_figures_and_claims(keys); });
  faults.throw_if_any();
}

std::string unused_name(const std::string& name, std::vector<std::string>& taken) {
  std::string unused = name;
  for (int number = 2; std::ranges::count(taken, unused) > 0; ++number) {
    unused = fmt::format("{}.{}", name, number);
  }
  return taken.emplace_back(unused);
}

Experiments load_experiments(const std::vector<std::filesystem::path>& paths) {
  Experiments experiments;
  std::set<std::filesystem::path> files;
  std::vector<std::string> names;
  for (Result& result : load_results(paths)) {
    if (!files.insert(std::filesystem::absolute(result.source).lexically_normal()).second) continue;
    result.name = unused_name(result.name, names);
    experiments.emplace_back(std::move(result));
  }
  if (experiments.empty()) {
    throw InputError(fmt::format("{}: found no result of `apint run`", paths.front().string()));
  }
  return experiments;
}

Runs runs_called(const Result& result, const std::string& name) {
  Runs runs;
  for (const Run& run : result.runs) {
    if (base_of(run).name == name || base_of(run).group == name) runs.push_back(&run);
  }
  return runs;
}

const AverageSummary* average_of(const Run& run) {
  const auto* parareal = std::get_if<PararealRun>(&run);
  const auto& solver = parareal != nullptr ? parareal->coarse : std::get<SerialRun>(run).solver;
  return solver.averaging ? &*solver.averaging : nullptr;
}

Point point_of(const RunBase& run, Number x, Number y, PointStatus status) {
  if (x && y && status != PointStatus::diverged) return {x, y, status};
  return {x, std::nullopt, has_diverged(run) ? PointStatus::diverged : PointStatus::missing};
}

Cell cell_of(const RunBase& run, Number value) {
  return !value && has_diverged(run) ? Cell{"diverged"} : number_cell(value);
}

Cell error_cell(const QuotedError& error) {
  if (!error.value) return number_cell({});
  constexpr std::array marks{Mark::none, Mark::below_accuracy, Mark::against_fine};
  return {error_text(*error.value), error.value, marks.at(static_cast<std::size_t>(error.kind))};
}

Cell error_cell(const RunBase& run, Number error, bool below_accuracy) {
  if (!error) return cell_of(run, error);
  return {error_text(*error), error, below_accuracy ? Mark::below_accuracy : Mark::none};
}

bool same_problem_and_interval(const Experiment& a, const RunBase& run_of_a, const Experiment& b,
                               const RunBase& run_of_b) {
  return are_close(run_of_a.duration, run_of_b.duration) &&
         a.settings.runs.at(run_of_a.name).problem == b.settings.runs.at(run_of_b.name).problem;
}

std::string problem_text(const Experiment& experiment, const Runs& runs, bool in_full) {
  std::set<std::string> equations;
  std::set<double> epsilons;
  std::set<double> durations;
  for (const Run* run : runs) {
    const RunBase& base = base_of(*run);
    const std::string& type = experiment.settings.runs.at(base.name).equation;
    // An equation given as text goes by the name of its result.
    equations.insert(type == "equation" || type.empty()  ? "the equation of " + experiment.name
                     : in_full && !base.equation.empty() ? type + " (" + base.equation + ")"
                                                         : type);
    if (base.epsilon) epsilons.insert(*base.epsilon);
    if (base.duration) durations.insert(*base.duration);
  }
  std::string text = fmt::format("{}", fmt::join(equations, " and "));
  const auto add_range = [&](const std::set<double>& values, const char* one, const char* several) {
    if (values.empty()) return;
    const char* form = are_close(*values.begin(), *values.rbegin()) ? one : several;
    text += fmt::format(fmt::runtime(form), *values.begin(), *values.rbegin());
  };
  add_range(epsilons, ", ε = {:.4g}", ", ε = {:.3g} to {:.3g}");
  add_range(durations, ", t ≤ {:.6g}", ", DIFFERENT intervals (t ≤ {:.6g} to t ≤ {:.6g})");
  return text;
}

std::string setting_text(const Experiment& experiment, const Runs& runs) {
  if (runs.empty()) return {};
  const auto averages = averages_of(runs);
  return problem_text(experiment, runs, true) +
         (averages.empty() ? ", no averaging"
                           : fmt::format(", average by {}", fmt::join(averages, " or ")));
}

std::string own_setting(const Run& run, const Runs& runs) {
  std::string text;
  for (const auto& [value, form] :
       {std::pair(&RunBase::epsilon, ", ε = {:.4g}"), {&RunBase::duration, ", t ≤ {:.6g}"}}) {
    const Number own = base_of(run).*value;
    const auto differs = [&own, value = value](const Run* other) {
      return !are_close(own, base_of(*other).*value);
    };
    if (own && std::ranges::any_of(runs, differs)) text += fmt::format(fmt::runtime(form), *own);
  }
  if (average_of(run) != nullptr && averages_of(runs).size() > 1)
    text += fmt::format(", by {}", word_for(average_of(run)->evaluation));
  return text;
}

}  // namespace apint::present
