#include "suite/present/work_precision.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace apint::present {
namespace {

std::optional<Order> order_of(const MethodSeries& method) {
  std::vector<Point> errors;
  for (const SerialRun* run : method.runs) {
    if (!run->solver.adaptive) errors.push_back(error_against(*run, run->solver.step));
  }
  return observed_order(std::move(errors));
}

/// The run of least cost that reaches `error`. None does if the reference is not that accurate.
template <class Cost>
const RunBase* cheapest_run(const Result& result, const PrecisionStudy& study, double error,
                            Cost RunBase::*cost) {
  const RunBase* best = nullptr;
  for (const Run* entry : study.runs) {
    const RunBase& run = base_of(*entry);
    const bool is_measurable = !run.reference || !is_below_accuracy(result, run, error);
    if (!run.error || run.error > error || !is_measurable || has_diverged(run) || !(run.*cost))
      continue;
    if (best == nullptr || run.*cost < best->*cost) best = &run;
  }
  return best;
}

}  // namespace

std::vector<PrecisionStudy> precision_studies(const Experiment& experiment) {
  std::vector<PrecisionStudy> studies;
  for (const Run& entry : experiment.runs) {
    const auto* run = std::get_if<SerialRun>(&entry);
    if (run == nullptr) continue;
    auto study = std::ranges::find_if(studies, [&](const PrecisionStudy& known) {
      return same_problem_and_interval(experiment, *run, experiment, base_of(*known.runs.front()));
    });
    if (study == studies.end()) study = studies.emplace(study);
    study->runs.push_back(&entry);
    const std::string& group = run->group.empty() ? run->name : run->group;
    auto method = std::ranges::find(study->methods, group, &MethodSeries::group);
    if (method == study->methods.end()) method = study->methods.insert(method, {group});
    method->runs.push_back(run);
  }
  for (PrecisionStudy& study : studies) {
    for (MethodSeries& method : study.methods) {
      std::ranges::stable_sort(method.runs, std::greater(), [&](const SerialRun* run) {
        const SolverSettings& solver = experiment.settings.runs.at(run->name).fine;
        return std::pair(solver.tolerances, solver.steps);
      });
    }
  }
  return studies;
}

Point error_against(const RunBase& run, Number cost) {
  if (has_diverged(run)) return {.status = PointStatus::diverged};
  return point_of(
      run, cost, run.error,
      run.error_below_reference_accuracy ? PointStatus::below_accuracy : PointStatus::good);
}

std::vector<Figure> precision_figures(const Experiment& experiment, const PrecisionStudy& study) {
  // The methods are shared evenly among the figures. The first is in each, for comparison.
  const std::size_t others = study.methods.size() - 1;
  const std::size_t pages = 1 + (std::max<std::size_t>(others, 1) - 1) / (methods_in_figure - 1);
  std::vector<Figure> figures;
  for (std::size_t page = 0; page < pages; ++page) {
    Panel panel{{"wall time (s), measured", true}, {"error against the reference", true}};
    for (std::size_t j = 0; j <= others; ++j) {
      const MethodSeries& method = study.methods[j];
      const auto order = order_of(method);
      Curve curve{method.group + (order ? fmt::format(", order {:.1f}", order->value) : "")};
      for (const SerialRun* run : method.runs)
        curve.points.push_back(error_against(*run, run->wall));
      if (j == 0 || page == (j - 1) * pages / others) {
        panel.curves.push_back(std::move(curve));
      } else {
        panel.curves.insert(panel.curves.begin(),
                            {"the other methods", curve.points, Stroke::background});
      }
    }
    figures.push_back(
        {"work-precision",
         "Work and precision" + (pages > 1 ? fmt::format(" ({} of {})", page + 1, pages) : ""),
         setting_text(experiment, study.runs),
         "The error in time alone of serial runs. The table of orders gives the steps between "
         "which each order was fitted.",
         {std::move(panel)}});
  }
  return figures;
}

Table orders_table(const Experiment& experiment) {
  Table table{"orders", "Observed order",
              "The slope of error against step, over the shortest steps at which the errors still "
              "fall. There is none if they fall nowhere."};
  for (const PrecisionStudy& study : precision_studies(experiment)) {
    for (const MethodSeries& method : study.methods) {
      if (method.runs.size() < 2) continue;
      const auto diverged = std::ranges::count(method.runs, Status::diverged, &RunBase::status);
      const auto order = order_of(method);
      table.add_row("group", method.group);
      table.put_text("setting", problem_text(experiment, study.runs), "problem");
      table.put("runs", "runs", number_cell(method.runs.size()));
      table.put("diverged", "diverged", number_cell(diverged));
      table.put("order", "order",
                order                             ? number_cell(order->value)
                : method.runs[0]->solver.adaptive ? Cell{"adaptive"}
                                                  : number_cell({}));
      table.put("shortest_step", "from step", order ? number_cell(order->shortest) : Cell{});
      table.put("longest_step", "to step", order ? number_cell(order->longest) : Cell{});
    }
  }
  return table;
}

Table cheapest_table(const Experiment& experiment) {
  Table table{"cheapest", "The cheapest serial run for a given error",
              "Among the runs made; nothing is interpolated."};
  for (const PrecisionStudy& study : precision_studies(experiment)) {
    if (!study.is_sweep()) continue;
    for (const double error : {1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10}) {
      const RunBase* fastest = cheapest_run(experiment, study, error, &RunBase::wall);
      const RunBase* fewest = cheapest_run(experiment, study, error, &RunBase::evaluations);
      table.add_row("setting", problem_text(experiment, study.runs));
      table.put("error", "error", {fmt::format("{:.0e}", error), error});
      table.put_text("fastest", fastest != nullptr ? fastest->name : "none");
      table.put("seconds", "seconds", fastest != nullptr ? number_cell(fastest->wall) : Cell{});
      table.put_text("fewest_evaluations", fewest != nullptr ? fewest->name : "none",
                     "fewest evaluations of N");
      table.put("evaluations", "count",
                fewest != nullptr ? number_cell(fewest->evaluations) : Cell{});
      if (fastest == nullptr && fewest == nullptr) break;
    }
  }
  return table;
}

}  // namespace apint::present
