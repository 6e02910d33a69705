#include "suite/present/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "suite/present/headline.hpp"
#include "suite/present/precision.hpp"
#include "suite/present/query.hpp"

namespace apint::present {
namespace {

/// More curves than this cannot be told apart, and go on in another figure.
constexpr std::size_t curves_in_figure = 8;

/// Parareal runs, each with its label.
struct Chosen {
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
    const Standing standing = below ? Standing::below_accuracy : Standing::good;
    curve.points.push_back(
        {step.iteration, step.*value, step.*value ? standing : Standing::missing});
  }
  if (has_diverged(run)) {
    curve.points.push_back({blow_up, std::nullopt, Standing::diverged});
    curve.remark = blow_up ? fmt::format("diverged at k = {}", *blow_up) : "diverged";
  } else if (run.status == Status::not_converged) {
    curve.remark = "not converged";
  }
  return curve;
}

/// Against the fine solution, and against the reference too where that is another story.
Figure convergence_figure(const Experiment& experiment, const Chosen& chosen) {
  Figure figure{
      "convergence", "Error against iteration", setting_of(experiment, chosen.runs),
      "The largest relative error in time alone over all slice ends, after each iteration."};
  const auto add_panel = [&](const char* label, Number Iterate::*value) {
    Panel& panel = figure.panels.emplace_back(Panel{{"iteration k"}, {label, true}});
    for (std::size_t j = 0; j < chosen.runs.size(); ++j) {
      panel.curves.push_back(history_curve(chosen[j], chosen.labels[j], value));
    }
  };
  bool has_fine = false;
  bool differs = false;
  for (std::size_t j = 0; j < chosen.runs.size(); ++j) {
    for (const Iterate& step : chosen[j].history) {
      has_fine = has_fine || step.error_vs_fine;
      differs = differs || step.error_vs_reference > 10 * step.error_vs_fine.value_or(0);
    }
  }
  if (has_fine) add_panel("error against the fine solution", &Iterate::error_vs_fine);
  if (differs) add_panel("error against the reference", &Iterate::error_vs_reference);
  if (figure.panels.empty()) {
    add_panel("update", &Iterate::update);
    figure.title = "Update against iteration";
    figure.caption = "The change from one iterate to the next. No error was measured.";
  }
  return figure;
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

template <class Row>
Curve ranks_curve(const PararealRun& run, std::string label, const std::vector<Row>& rows,
                  Number Row::*speedup) {
  Curve curve{std::move(label)};
  for (const Row& row : rows) curve.points.push_back(point_of(run, row.ranks, row.*speedup));
  if (rows.empty()) curve.remark = has_diverged(run) ? "diverged" : "not modelled";
  return curve;
}

Figure prediction_figure(const Experiment& experiment, const Chosen& chosen) {
  Panel panel{{"ranks", true}, {"speedup over the serial fine solver", true}};
  for (std::size_t j = 0; j < chosen.runs.size(); ++j) {
    const PararealRun& run = chosen[j];
    const std::string error = has_diverged(run) ? "" : ", " + error_phrase(error_cell(run));
    panel.curves.push_back(ranks_curve(run, chosen.labels[j] + error,
                                       run.prediction.value_or(std::vector<Prediction>{}),
                                       &Prediction::speedup));
  }
  mark_one(panel);
  return {"ranks",
          "Modelled speedup against ranks",
          setting_of(experiment, chosen.runs),
          "From the measured costs. The net speedup is lower: it also counts set-up, and is over "
          "the fastest serial method that is as accurate.",
          {std::move(panel)}};
}

Figure simulation_figure(const Experiment& experiment, const Run& entry) {
  const auto& run = std::get<PararealRun>(entry);
  const auto& rows = run.simulation->rows;
  Curve net{"simulated, net"};
  for (const SimulatedRow& row : rows) {
    if (const auto found = simulated_net(run, row))
      net.points.push_back({row.ranks, found->speedup});
  }
  Panel panel{{"ranks", true},
              {"speedup", true},
              {ranks_curve(run, "simulated, charged costs", rows, &SimulatedRow::charged),
               ranks_curve(run, "simulated, timed", rows, &SimulatedRow::timed),
               ranks_curve(run, "modelled", rows, &SimulatedRow::predicted)}};
  if (!net.points.empty()) panel.curves.insert(panel.curves.begin(), std::move(net));
  mark_one(panel);
  return {"simulated-" + run.name,
          fmt::format("A simulated cluster: {}, {}", run.name, error_phrase(error_cell(run))),
          setting_of(experiment, {&entry}),
          "Net: over the fastest serial method that is as accurate, with set-up. The others are "
          "over the serial fine solver, without it. Charged: computation costs what it measured "
          "natively. Timed: it is timed inside the "
          "simulation.",
          {std::move(panel)}};
}

Curve declared_curve(const Series& series, const Answer& found) {
  Curve curve{series.label, found.points};
  if (curve.points.empty()) curve.remark = "not run";
  if (series.take == Series::Take::all) {
    std::erase_if(curve.points, [](const Point& p) { return p.standing == Standing::unmet; });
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
    const Answer found = answer(experiment, series);
    panel.curves.push_back(declared_curve(series, found));
    runs.insert(runs.end(), found.runs.begin(), found.runs.end());
    shows_speedups = shows_speedups || found.error;
  }
  for (const Guide& guide : declared.guides) add_guide(panel, guide);
  if (shows_speedups) mark_one(panel);
  return {declared.name, "", setting_of(experiment, runs), "", {std::move(panel)}};
}

Figure declared_convergence(const Experiment& experiment, const DeclaredFigure& declared) {
  Chosen chosen;
  std::vector<Curve> absent;
  for (const Series& series : declared.series) {
    Runs runs = runs_called(experiment, series.runs);
    std::erase_if(runs, [](const Run* run) { return !std::holds_alternative<PararealRun>(*run); });
    if (runs.empty()) absent.push_back({.label = series.label, .remark = "not run"});
    for (const Run* run : runs) {
      const RunBase& base = base_of(*run);
      chosen.runs.push_back(run);
      chosen.labels.push_back(
          fmt::format("{}, ΔT = {:.4g}, t ≤ {:.6g}", runs.size() == 1 ? series.label : base.name,
                      base.slice_length.value_or(NAN), base.duration.value_or(NAN)));
    }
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

std::vector<Figure> comparison_figures(const Experiment& experiment,
                                       const std::vector<Contest>& contests) {
  std::vector<Chosen> pages;
  const auto all = runs_of<PararealRun>(experiment);
  const bool one_interval = std::ranges::all_of(
      all, [&](const PararealRun* run) { return run->duration == all.front()->duration; });
  for (const Run& run : experiment.runs) {
    if (!std::holds_alternative<PararealRun>(run)) continue;
    if (pages.empty() || pages.back().runs.size() == curves_in_figure) pages.emplace_back();
    pages.back().runs.push_back(&run);
    pages.back().labels.push_back(
        base_of(run).name +
        (one_interval ? "" : fmt::format(", t ≤ {:.6g}", base_of(run).duration.value_or(NAN))));
  }
  std::vector<Figure> figures;
  std::map<std::string, int> counts;
  const auto add = [&](Figure figure) {
    if (const int count = ++counts[figure.name]; count > 1)
      figure.name += fmt::format("-{}", count);
    figures.push_back(std::move(figure));
  };
  for (const Chosen& page : pages) {
    add(convergence_figure(experiment, page));
    Figure ranks = prediction_figure(experiment, page);
    if (!xs_of(ranks.panels.front()).empty()) add(std::move(ranks));
  }
  if (auto figure = time_figure(experiment, contests)) {
    figures.insert(figures.begin(), std::move(*figure));
    if (precision_studies(experiment).size() == 1) return figures;  // It shows all that they would.
  }
  for (const PrecisionStudy& study : precision_studies(experiment)) {
    std::ranges::for_each(precision_figures(experiment, study), add);
  }
  return figures;
}

std::vector<Figure> result_figures(const Experiment& experiment,
                                   const std::vector<Contest>& contests) {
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
  if (!is_study) add(comparison_figures(experiment, contests));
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
  const std::vector<Contest> contests = contests_of(experiments);
  for (const Experiment& experiment : experiments) {
    std::erase_if(all.emplace_back(result_figures(experiment, contests)),
                  [&](const Figure& figure) {
                    const FigureSource source = figure_source(figure, "", "svg");
                    return !drawn.insert(source.script + source.data).second;
                  });
  }
  return all;
}

}  // namespace apint::present
