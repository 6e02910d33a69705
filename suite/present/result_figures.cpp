#include "suite/present/result_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "suite/present/headline.hpp"
#include "suite/present/query.hpp"
#include "suite/present/work_precision.hpp"

namespace apint::present {
namespace {

/// More curves than this cannot be told apart, and go on in another figure.
constexpr std::size_t curves_in_figure = 8;

/// Parareal runs, each with its label.
struct LabelledRuns {
  Runs runs{};
  std::vector<std::string> labels{};

  [[nodiscard]] const PararealRun& operator[](std::size_t j) const {
    return std::get<PararealRun>(*runs[j]);
  }
};

Curve history_curve(const PararealRun& run, const std::string& label, Number Iterate::*value) {
  Curve curve{label};
  const auto blow_up = run.divergence ? run.divergence->iteration : std::nullopt;
  for (const Iterate& step : run.history) {
    if (!(step.*value) && has_diverged(run) && step.iteration >= blow_up) break;
    if (value == &Iterate::update && step.iteration == 0) continue;
    const bool below = value == &Iterate::error_vs_reference && step.below_reference_accuracy;
    const PointStatus status = below ? PointStatus::below_accuracy : PointStatus::good;
    curve.points.push_back(
        {step.iteration, step.*value, step.*value ? status : PointStatus::missing});
  }
  if (has_diverged(run)) {
    curve.points.push_back({blow_up, std::nullopt, PointStatus::diverged});
    curve.remark = blow_up ? fmt::format("diverged at k = {}", *blow_up) : "diverged";
  } else if (run.status == Status::not_converged) {
    curve.remark = "not converged";
  }
  return curve;
}

std::set<double> xs_of(const Panel& panel) {
  std::set<double> xs;
  for (const Curve& curve : panel.curves) {
    for (const Point& point : curve.points) {
      if (point.x && (!panel.x.log || *point.x > 0)) xs.insert(*point.x);
    }
  }
  return xs;
}

void add_guide(Panel& panel, const Guide& guide) {
  constexpr int pieces = 40;
  const std::set<double> xs = xs_of(panel);
  if (xs.empty()) return;
  const double first = *xs.begin();
  const double last = *xs.rbegin();
  Curve curve{guide.label, {}, Stroke::guide};
  for (int j = 0; j <= pieces; ++j) {
    const double part = static_cast<double>(j) / pieces;
    const double x = std::clamp(
        panel.x.log ? first * std::pow(last / first, part) : std::lerp(first, last, part), first,
        last);
    curve.points.push_back({x, guide.y.evaluate([&](const std::string&) { return x; })});
  }
  panel.curves.push_back(std::move(curve));
}

void mark_one(Panel& panel) {
  add_guide(panel, {"speedup 1: as fast as serial", Expression()});
}

/// Draws the error against the fine solution if it was measured, or else that against the
/// reference, or else the update.
Figure convergence_figure(const Experiment& experiment, const LabelledRuns& chosen) {
  const auto is_known = [&](Number Iterate::*value) {
    return std::ranges::any_of(chosen.runs, [&](const Run* run) {
      const auto& history = std::get<PararealRun>(*run).history;
      return std::ranges::any_of(history, [&](const Iterate& step) { return bool(step.*value); });
    });
  };
  Panel panel{{"iteration k"}, {"error against the fine solution", true}};
  Figure figure{
      "convergence", "Error against iteration", setting_text(experiment, chosen.runs),
      "The largest relative error in time alone over all slice ends, after each iteration."};
  auto value = &Iterate::error_vs_fine;
  if (!is_known(value)) {
    value = &Iterate::error_vs_reference;
    panel.y.label = "error against the reference";
  }
  if (!is_known(value)) {
    value = &Iterate::update;
    panel.y.label = "update";
    figure.title = "Update against iteration";
    figure.caption = "The change from one iterate to the next. No error was measured.";
  }
  Number floor;
  for (std::size_t j = 0; j < chosen.runs.size(); ++j) {
    const PararealRun& run = chosen[j];
    panel.curves.push_back(history_curve(run, chosen.labels[j], value));
    if (!is_below_accuracy(experiment, run, run.fine_error))
      floor = std::max(floor, run.fine_error);
  }
  if (std::ranges::any_of(panel.curves, [&](const Curve& curve) {
        return extreme_point(curve.points, false).y.value_or(HUGE_VAL) < floor;
      })) {
    add_guide(panel, {chosen.runs.size() > 1 ? "largest error of a fine solution itself"
                                             : "error of the fine solution itself",
                      Expression(fmt::to_string(floor.value_or(0)))});
  }
  figure.panels = {std::move(panel)};
  return figure;
}

template <class Row>
Curve ranks_curve(const PararealRun& run, std::string label, const std::vector<Row>& rows,
                  Number Row::*speedup) {
  Curve curve{std::move(label)};
  for (const Row& row : rows) curve.points.push_back(point_of(run, row.ranks, row.*speedup));
  if (rows.empty()) curve.remark = has_diverged(run) ? "diverged" : "not modelled";
  return curve;
}

Figure prediction_figure(const Experiment& experiment, const LabelledRuns& chosen) {
  Panel panel{{"ranks", true}, {"speedup over the serial fine solver", true}};
  for (std::size_t j = 0; j < chosen.runs.size(); ++j) {
    const PararealRun& run = chosen[j];
    const std::string error = has_diverged(run) ? "" : ", " + error_phrase(quoted_error(run));
    panel.curves.push_back(ranks_curve(run, chosen.labels[j] + error,
                                       run.prediction.value_or(std::vector<Prediction>{}),
                                       &Prediction::speedup));
  }
  mark_one(panel);
  return {"ranks",
          "Modelled speedup against ranks",
          setting_text(experiment, chosen.runs),
          "From the measured costs. The net speedup is lower: it also counts set-up, and is over "
          "the fastest serial method that is as accurate.",
          {std::move(panel)}};
}

Figure simulation_figure(const Experiment& experiment, const Run& entry) {
  const auto& run = std::get<PararealRun>(entry);
  const auto& rows = run.simulation->rows;
  const Number latency = run.simulation->latency;
  Panel panel{{"ranks", true}, {"speedup", true}};
  if (run.best_serial) {
    Curve& net = panel.curves.emplace_back(Curve{"simulated, net"});
    for (const SimulatedRow& row : rows)
      net.points.push_back({row.ranks, speedup_of(simulated_net(run, row))});
  }
  for (const auto& [label, speedup] :
       {std::pair("simulated, net, twice the latency", &SimulatedRow::net_slow_messages),
        {"simulated, charged costs", &SimulatedRow::charged},
        {"simulated, timed", &SimulatedRow::timed},
        {"modelled", &SimulatedRow::predicted}}) {
    if (std::ranges::count(rows, Number(), speedup) < std::ssize(rows))
      panel.curves.push_back(ranks_curve(run, label, rows, speedup));
  }
  mark_one(panel);
  return {"simulated-" + run.name,
          fmt::format("A simulated cluster: {}, {}", run.name, error_phrase(quoted_error(run))),
          setting_text(experiment, {&entry}) +
              (latency ? fmt::format(", network latency {:.3g} µs", 1e6 * *latency) : ""),
          "Net: over the fastest serial method that is as accurate, with set-up. The others are "
          "over the serial fine solver, without it. Charged: computation costs what it measured "
          "natively. Timed: it is timed inside the "
          "simulation.",
          {std::move(panel)}};
}

Curve declared_curve(const Series& series, const QueryResult& found) {
  Curve curve{series.label, found.points};
  if (curve.points.empty()) curve.remark = "not run";
  if (series.take == Series::Take::all) {
    std::erase_if(curve.points, [](const Point& p) { return p.status == PointStatus::unmet; });
  } else {
    std::map<Number, std::vector<Point>> by_x;
    for (const Point& point : std::exchange(curve.points, {})) by_x[point.x].push_back(point);
    for (const auto& entry : by_x) {
      curve.points.push_back(extreme_point(entry.second, series.take == Series::Take::max));
    }
  }
  if (const auto slope = log_slope(curve.points); slope && series.fit) {
    curve.label += fmt::format(", slope {:.2f}", *slope);
  }
  if (found.error) curve.label += ", largest " + error_phrase(*found.error);
  return curve;
}

Figure curves_figure(const Experiment& experiment, const DeclaredFigure& declared) {
  Panel panel{declared.x, declared.y};
  Runs runs;
  bool shows_speedups = false;
  for (const Series& series : declared.series) {
    const QueryResult found = run_query(experiment, series);
    panel.curves.push_back(declared_curve(series, found));
    runs.insert(runs.end(), found.runs.begin(), found.runs.end());
    shows_speedups = shows_speedups || found.error;
  }
  for (const Guide& guide : declared.guides) add_guide(panel, guide);
  if (shows_speedups) mark_one(panel);
  return {declared.name, "", setting_text(experiment, runs), "", {std::move(panel)}};
}

Figure declared_convergence(const Experiment& experiment, const DeclaredFigure& declared) {
  LabelledRuns chosen;
  std::vector<Curve> absent;
  for (const Series& series : declared.series) {
    Runs runs = runs_called(experiment, series.runs);
    std::erase_if(runs, [](const Run* run) { return !std::holds_alternative<PararealRun>(*run); });
    if (runs.empty()) absent.push_back({.label = series.label, .remark = "not run"});
    for (const Run* run : runs) {
      chosen.runs.push_back(run);
      chosen.labels.push_back(runs.size() == 1 ? series.label : base_of(*run).name);
    }
  }
  for (std::size_t j = 0; j < chosen.runs.size(); ++j) {
    chosen.labels[j] += fmt::format(", ΔT = {:.4g}{}", chosen[j].slice_length.value_or(NAN),
                                    own_setting(*chosen.runs[j], chosen.runs));
  }
  Figure figure = convergence_figure(experiment, chosen);
  std::ranges::move(absent, std::back_inserter(figure.panels.front().curves));
  return figure;
}

Figure declared_figure(const Experiment& experiment, const DeclaredFigure& declared) {
  using Type = DeclaredFigure::Type;
  Figure figure = declared.type == Type::curves  ? curves_figure(experiment, declared)
                  : declared.type == Type::probe ? probe_figure(experiment, declared)
                                                 : declared_convergence(experiment, declared);
  figure.name = declared.name;
  figure.title = declared.title.value_or(figure.title);
  figure.caption = declared.caption.value_or(figure.caption);
  return figure;
}

/// `shown` are the serial runs that the main figure has.
std::vector<Figure> comparison_figures(const Experiment& experiment, const Runs& shown) {
  std::vector<LabelledRuns> pages;
  for (const Run& run : experiment.runs) {
    if (!std::holds_alternative<PararealRun>(run)) continue;
    if (pages.empty() || pages.back().runs.size() == curves_in_figure) pages.emplace_back();
    pages.back().runs.push_back(&run);
  }
  std::vector<Figure> figures;
  std::map<std::string, int> counts;
  const auto add = [&](Figure figure) {
    if (const int count = ++counts[figure.name]; count > 1)
      figure.name += fmt::format("-{}", count);
    figures.push_back(std::move(figure));
  };
  for (LabelledRuns& page : pages) {
    for (const Run* run : page.runs)
      page.labels.push_back(base_of(*run).name + own_setting(*run, page.runs));
    add(convergence_figure(experiment, page));
    Figure ranks = prediction_figure(experiment, page);
    if (!xs_of(ranks.panels.front()).empty()) add(std::move(ranks));
  }
  for (const PrecisionStudy& study : precision_studies(experiment)) {
    if (study.is_sweep() && (study.runs != shown || study.methods.size() > methods_in_figure))
      std::ranges::for_each(precision_figures(experiment, study), add);
  }
  return figures;
}

/// The result that the main figure is named after, and the serial runs that it adds to the figure.
struct MainFigureSource {
  const Experiment* experiment = nullptr;
  PrecisionStudy study{};
};

/// The result with the most serial runs on the problem and the machine of a headline.
MainFigureSource main_figure_source(const Headline& line, const Experiments& experiments) {
  MainFigureSource source{line.experiment};
  for (const Experiment& experiment : experiments) {
    if (!same_machine(experiment, *line.experiment)) continue;
    for (const PrecisionStudy& study : precision_studies(experiment)) {
      if (study.runs.size() > source.study.runs.size() &&
          same_problem_and_interval(experiment, base_of(*study.runs.front()), *line.experiment,
                                    line.run()))
        source = {&experiment, study};
    }
  }
  return source;
}

std::vector<Figure> result_figures(const Experiment& experiment, const Runs& shown) {
  std::vector<Figure> figures;
  std::set<const Run*> probed;
  bool is_study = false;
  for (const DeclaredFigure& declared : experiment.declared.figures) {
    figures.push_back(declared_figure(experiment, declared));
    is_study = is_study || declared.type != DeclaredFigure::Type::convergence;
    if (declared.type != DeclaredFigure::Type::probe) continue;
    for (const Series& series : declared.series) {
      for (const Run* run : runs_called(experiment, series.runs)) probed.insert(run);
    }
  }
  const auto add = [&](std::vector<Figure> more) {
    for (Figure& figure : more) {
      if (std::ranges::count(figures, figure.name, &Figure::name) == 0)
        figures.push_back(std::move(figure));
    }
  };
  if (!is_study) add(comparison_figures(experiment, shown));
  for (const Run& run : experiment.runs) {
    const auto* parareal = std::get_if<PararealRun>(&run);
    if (parareal != nullptr && parareal->simulation) add({simulation_figure(experiment, run)});
    add(record_figures(experiment, run, !probed.contains(&run)));
  }
  return figures;
}

}  // namespace

std::vector<std::vector<Figure>> figures_of(const Experiments& experiments) {
  std::vector<std::vector<Figure>> all;
  std::set<std::string> drawn;
  const HeadlineGroup leading = leading_headlines(headline_groups(experiments));
  const MainFigureSource main =
      leading.empty() ? MainFigureSource{} : main_figure_source(leading.front(), experiments);
  for (const Experiment& experiment : experiments) {
    std::vector<Figure>& figures = all.emplace_back(result_figures(experiment, main.study.runs));
    if (&experiment == main.experiment &&
        std::ranges::count(figures, time_figure_name, &Figure::name) == 0)
      figures.insert(figures.begin(), time_figure(leading, experiment, main.study));
    std::erase_if(figures, [&](const Figure& figure) {
      const FigureSource source = figure_source(figure, "", "svg");
      return !drawn.insert(source.script + source.data).second;
    });
    for (Figure& figure : figures) {
      if (figure.origin.empty()) figure.origin = origin_text(experiment.provenance);
    }
  }
  return all;
}

}  // namespace apint::present
