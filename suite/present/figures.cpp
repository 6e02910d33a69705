#include "suite/present/figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "suite/present/declarations.hpp"
#include "suite/present/precision.hpp"

namespace apint::present {
namespace {

/// More curves than this cannot be told apart, and go on in another figure.
constexpr std::size_t curves_in_figure = 8;

struct LabelledRun {
  std::string label;
  const Json* run;
};

/// ", ε = 0.01" if all these runs share that value.
std::string shared_epsilon(const std::vector<LabelledRun>& runs) {
  std::set<std::optional<double>> values;
  for (const LabelledRun& entry : runs) values.insert(number_at(*entry.run, "epsilon"));
  return values.size() == 1 && *values.begin() ? fmt::format(", ε = {:.4g}", **values.begin()) : "";
}

Curve history_curve(const LabelledRun& entry, const std::string& key) {
  const Json& run = *entry.run;
  Curve curve{entry.label};
  const auto blow_up = number_at(run, "divergence.iteration");
  for (const Json& step : at(run, "history")) {
    const auto k = number_at(step, "iteration");
    const auto value = number_at(step, key);
    if (!value && (k >= blow_up && has_diverged(run))) break;
    if (key == "update" && k == 0.0) continue;
    const bool below = key == "error_vs_reference" && at(step, "below_reference_accuracy") == true;
    const Standing standing = below ? Standing::below_accuracy : Standing::good;
    curve.points.push_back({k, value, value ? standing : Standing::null});
  }
  if (has_diverged(run)) {
    curve.points.push_back({blow_up, std::nullopt, Standing::diverged});
    curve.remark = blow_up ? fmt::format("diverged at k = {}", *blow_up) : "diverged";
  } else if (text_at(run, "status") == "not_converged") {
    curve.remark = "not converged";
  } else if (curve.points.empty()) {
    curve.remark = run.is_null() ? "not run" : "null";
  }
  return curve;
}

Figure convergence_figure(const std::string& name, const std::vector<LabelledRun>& runs) {
  Figure figure{name, "Error against iteration" + shared_epsilon(runs),
                "The largest relative error over all slice ends, after each parareal iteration."};
  figure.same_y_range = true;
  const auto add_panel = [&](const char* key, const char* label, bool even_if_empty) {
    Panel panel{{"iteration k"}, {label, true}};
    bool has_values = false;
    for (const LabelledRun& entry : runs) {
      panel.curves.push_back(history_curve(entry, key));
      for (const Point& point : panel.curves.back().points) has_values = has_values || point.y;
    }
    if (has_values || even_if_empty) figure.panels.push_back(std::move(panel));
  };
  add_panel("error_vs_fine", "error against the fine solution", false);
  add_panel("error_vs_reference", "error against the reference", false);
  if (figure.panels.empty()) {
    add_panel("update", "update", true);
    figure.title = "Update against iteration" + shared_epsilon(runs);
    figure.caption = "The change from one iterate to the next. The errors are null.";
  }
  return figure;
}

Curve ranks_curve(const Json& run, std::string label, const char* list, const char* key) {
  Curve curve{std::move(label)};
  for (const Json& row : at(run, list)) {
    curve.points.push_back(point_of(run, number_at(row, "ranks"), number_at(row, key)));
  }
  if (curve.points.empty()) curve.remark = has_diverged(run) ? "diverged" : "null";
  return curve;
}

Figure prediction_figure(const std::string& name, const std::vector<LabelledRun>& runs) {
  Panel panel{{"ranks", true}, {"modelled speedup over the serial fine solver", true}};
  for (const LabelledRun& entry : runs) {
    panel.curves.push_back(ranks_curve(*entry.run, entry.label, "timing.prediction", "speedup"));
  }
  return {name,
          "Predicted speedup" + shared_epsilon(runs),
          "Modelled from the measured costs, from 2 ranks to a rank for each slice. The runs may "
          "differ in accuracy and in their interval.",
          {std::move(panel)}};
}

Figure simulation_figure(const Json& run) {
  constexpr const char* rows = "simulation.rows";
  const std::string name = text_at(run, "name");
  return {"simulated-" + name,
          "Speedup on a simulated cluster: " + name,
          "Over the serial fine solver, unless the legend says otherwise. Charged: computation "
          "costs what it measured natively. Timed: it is timed inside the simulation.",
          {{{"ranks", true},
            {"speedup", true},
            {ranks_curve(run, "simulated, charged costs", rows, "charged"),
             ranks_curve(run, "simulated, timed", rows, "timed"),
             ranks_curve(run, "simulated, charged, with set-up", rows, "charged_with_setup"),
             ranks_curve(run, "simulated, charged, over the best serial method", rows,
                         "charged_vs_best_serial"),
             ranks_curve(run, "modelled", rows, "predicted")}}}};
}

Figure precision_figure(const std::string& name, const PrecisionStudy& study) {
  Figure figure{name, "Work and precision, " + study.setting,
                "Error of serial runs against their measured time and their work. Orders are "
                "observed, from the three shortest steps that the reference can measure."};
  for (const auto& [path, label] : {std::pair("timing.wall", "wall time (s)"),
                                    {"nonlinear_evaluations.total", "evaluations of N"}}) {
    Panel panel{{label, true}, {"error against the reference", true}};
    for (const MethodSeries& method : study.methods) {
      const auto order = observed_order(method);
      Curve curve{method.group + (order ? fmt::format(", order {:.1f}", *order) : "")};
      for (const Json* run : method.runs) {
        // The cost of a run that was cut short has no place on the axis.
        curve.points.push_back(has_diverged(*run) ? Point{{}, {}, Standing::diverged}
                                                  : error_against(*run, path));
      }
      panel.curves.push_back(std::move(curve));
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

Curve declared_curve(const Json& result, const Json& series) {
  Curve curve{text_at(series, series.contains("label") ? "label" : "runs"),
              query_points(result, series)};
  if (curve.points.empty()) curve.remark = "not run";
  if (const std::string take = text_at(series, "take"); take != "all") {
    std::map<std::optional<double>, std::vector<Point>> by_x;
    for (const Point& point : curve.points) by_x[point.x].push_back(point);
    curve.points.clear();
    for (const auto& entry : by_x) {
      curve.points.push_back(extreme_point(entry.second, take == "max"));
    }
  } else {
    std::erase_if(curve.points, [](const Point& p) { return p.standing == Standing::unmet; });
  }
  if (const auto slope = log_slope(curve.points); slope && at(series, "fit") == true) {
    curve.label += fmt::format(", slope {:.2f}", *slope);
  }
  return curve;
}

Curve guide_curve(const Json& guide, const Panel& panel) {
  constexpr int pieces = 40;
  std::set<double> xs;
  for (const Curve& curve : panel.curves) {
    for (const Point& point : curve.points) {
      if (point.x && (!panel.x.log || *point.x > 0)) xs.insert(*point.x);
    }
  }
  const Expression formula(text_at(guide, "y"));
  Curve curve{text_at(guide, "label"), {}, Stroke::guide};
  for (int j = 0; j <= pieces && !xs.empty(); ++j) {
    const double part = static_cast<double>(j) / pieces;
    const double first = *xs.begin();
    const double last = *xs.rbegin();
    const double x = std::clamp(
        panel.x.log ? first * std::pow(last / first, part) : std::lerp(first, last, part), first,
        last);
    curve.points.push_back({x, formula.evaluate([&](const std::string&) { return x; })});
  }
  return curve;
}

Figure curves_figure(const Json& result, const Json& declared) {
  const auto axis = [&](const char* key) {
    return Axis{text_at(at(declared, key), "label"), text_at(at(declared, key), "scale") == "log"};
  };
  Panel panel{axis("x_axis"), axis("y_axis")};
  for (const Json& series : at(declared, "series")) {
    panel.curves.push_back(declared_curve(result, series));
  }
  for (const Json& guide : at(declared, "guides")) {
    panel.curves.push_back(guide_curve(guide, panel));
  }
  return {text_at(declared, "name"), "", "", {std::move(panel)}};
}

Figure declared_convergence(const Json& result, const Json& declared) {
  std::vector<LabelledRun> runs;
  for (const Json& series : at(declared, "series")) {
    const std::string label = text_at(series, series.contains("label") ? "label" : "runs");
    const auto found = runs_called(result, text_at(series, "runs"));
    if (found.empty()) runs.push_back({label, &at(series, "no such key")});
    for (const Json* run : found) {
      runs.push_back({fmt::format("{}, ΔT = {:.4g}, t ≤ {:.6g}",
                                  found.size() == 1 ? label : text_at(*run, "name"),
                                  number_at(*run, "slice_length").value_or(NAN),
                                  number_at(*run, "duration").value_or(NAN)),
                      run});
    }
  }
  return convergence_figure(text_at(declared, "name"), runs);
}

Figure declared_figure(const Json& result, const Json& declared) {
  const std::string type = text_at(declared, "type");
  Figure figure = type == "curves"  ? curves_figure(result, declared)
                  : type == "probe" ? probe_figure(result, declared)
                                    : declared_convergence(result, declared);
  if (declared.contains("title")) figure.title = text_at(declared, "title");
  if (declared.contains("caption")) figure.caption = text_at(declared, "caption");
  return figure;
}

std::string numbered_name(const std::string& name, std::size_t position) {
  return position == 0 ? name : fmt::format("{}-{}", name, position + 1);
}

std::vector<Figure> comparison_figures(const Json& result) {
  std::vector<std::vector<LabelledRun>> pages;
  for (const Json& run : at(result, "runs")) {
    if (!is_parareal(run)) continue;
    if (pages.empty() || pages.back().size() == curves_in_figure) pages.emplace_back();
    pages.back().push_back({text_at(run, "name"), &run});
  }
  std::vector<Figure> figures;
  for (std::size_t j = 0; j < pages.size(); ++j) {
    figures.push_back(convergence_figure(numbered_name("convergence", j), pages[j]));
    if (std::any_of(pages[j].begin(), pages[j].end(), [](const LabelledRun& entry) {
          return !at(*entry.run, "timing.prediction").empty();
        })) {
      figures.push_back(prediction_figure(numbered_name("ranks", j), pages[j]));
    }
  }
  const auto studies = precision_studies(result);
  for (std::size_t j = 0; j < studies.size(); ++j) {
    figures.push_back(precision_figure(numbered_name("work-precision", j), studies[j]));
  }
  return figures;
}

}  // namespace

std::vector<Figure> result_figures(const ResultFile& result) {
  const Json declarations = declarations_of(at(result.json, "descriptor"), result.source);
  std::vector<Figure> figures;
  std::set<const Json*> probed;
  bool is_study = false;
  for (const Json& declared : at(declarations, "figures")) {
    figures.push_back(declared_figure(result.json, declared));
    is_study = is_study || text_at(declared, "type") != "convergence";
    if (text_at(declared, "type") != "probe") continue;
    for (const Json& series : at(declared, "series")) {
      for (const Json* run : runs_called(result.json, text_at(series, "runs"))) probed.insert(run);
    }
  }
  std::set<std::string> names;
  for (const Figure& figure : figures) names.insert(figure.name);
  const auto add = [&](std::vector<Figure> more) {
    for (Figure& figure : more) {
      if (names.insert(figure.name).second) figures.push_back(std::move(figure));
    }
  };
  if (!is_study) add(comparison_figures(result.json));
  for (const Json& run : at(result.json, "runs")) {
    if (!at(run, "simulation.rows").empty()) add({simulation_figure(run)});
    std::vector<Figure> recorded = record_figures(run);
    std::erase_if(recorded, [&](const Figure& figure) {
      return probed.contains(&run) && figure.name.starts_with("probe-");
    });
    add(std::move(recorded));
  }
  return figures;
}

}  // namespace apint::present
