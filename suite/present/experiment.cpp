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

Experiment::Experiment(Result result) : Result(std::move(result)), settings(*this) {
  Document document{source, Json::object(), {}};
  for (const char* key : {"topic", "figures", "claims"})
    document.root[key] = member(*descriptor, key);
  Faults faults(document);
  Keys::read(document.root, {}, faults,
             [&](Keys& keys) { declared = declare_figures_and_claims(keys); });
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

Point point_of(const RunBase& run, Number x, Number y, Standing standing) {
  if (x && y && standing != Standing::diverged) return {x, y, standing};
  return {x, std::nullopt, has_diverged(run) ? Standing::diverged : Standing::missing};
}

Cell cell_of(const RunBase& run, Number value) {
  return !value && has_diverged(run) ? Cell{"diverged"} : number_cell(value);
}

Cell error_cell(const RunBase& run, Number error, bool below_accuracy) {
  if (!error) return cell_of(run, error);
  return {*error == 0 ? "0" : fmt::format("{:.2e}", *error), error,
          below_accuracy ? Mark::below_accuracy : Mark::none};
}

Cell error_cell(const RunBase& run) {
  return error_cell(run, run.error, run.error_below_reference_accuracy);
}

Cell error_cell(const PararealRun& run) {
  if (run.error || has_diverged(run) || run.history.empty() || !run.history.back().error_vs_fine) {
    return error_cell(static_cast<const RunBase&>(run));
  }
  Cell cell = error_cell(run, run.history.back().error_vs_fine);
  cell.mark = Mark::against_fine;
  return cell;
}

std::string error_phrase(const Cell& error) {
  if (!error.value) return "error unknown";
  if (error.mark == Mark::none) return "error " + error.text;
  return fmt::format("error {} {}", error.text,
                     error.mark == Mark::against_fine ? "against the fine solution"
                                                      : "below the reference's accuracy");
}

std::string equation_of(const Experiment& experiment, const RunBase& run) {
  const std::string& type = experiment.settings.runs.at(run.name).equation;
  return type == "equation" || type.empty() ? "the equation of " + experiment.name : type;
}

std::string task_of(const Experiment& experiment, const Runs& runs) {
  std::set<std::string> equations;
  std::set<double> epsilons;
  std::set<double> durations;
  for (const Run* run : runs) {
    const RunBase& base = base_of(*run);
    equations.insert(equation_of(experiment, base));
    if (base.epsilon) epsilons.insert(*base.epsilon);
    if (base.duration) durations.insert(*base.duration);
  }
  std::string text = fmt::format("{}", fmt::join(equations, " and "));
  const auto add_range = [&](const std::set<double>& values, const char* one, const char* several) {
    if (values.empty()) return;
    const bool alike = *values.rbegin() - *values.begin() <= 1e-9 * *values.begin();
    text += fmt::format(fmt::runtime(alike ? one : several), *values.begin(), *values.rbegin());
  };
  add_range(epsilons, ", ε = {:.4g}", ", ε = {:.3g} to {:.3g}");
  add_range(durations, ", t ≤ {:.6g}", ", DIFFERENT intervals (t ≤ {:.6g} to t ≤ {:.6g})");
  return text;
}

std::string setting_of(const Experiment& experiment, const Runs& runs) {
  std::set<std::string_view> averages;
  for (const Run* run : runs) {
    const auto* parareal = std::get_if<PararealRun>(run);
    const SolverSummary& solver =
        parareal != nullptr ? parareal->coarse : std::get<SerialRun>(*run).solver;
    if (solver.averaging) averages.insert(word_for(solver.averaging->evaluation));
  }
  if (runs.empty()) return {};
  return task_of(experiment, runs) +
         (averages.empty() ? ", no averaging"
                           : fmt::format(", average by {}", fmt::join(averages, " or ")));
}

}  // namespace apint::present
