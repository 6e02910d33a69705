#include <fmt/format.h>

#include <algorithm>

#include "suite/present/result_figures.hpp"

namespace apint::present {
namespace {

/// A picture shows at most so many values each way.
constexpr std::size_t most_pixels = 400;
constexpr std::size_t panels_in_figure = 3;
constexpr std::size_t curves_in_panel = 5;

double entry_of(const Numbers& list, std::size_t position) {
  return position < list.size() ? list[position] : NAN;
}

std::vector<Point> points_of(const Numbers& xs, const Numbers& ys) {
  std::vector<Point> points;
  for (std::size_t j = 0; j < xs.size(); ++j) {
    const Number y = if_finite(entry_of(ys, j));
    points.push_back({if_finite(xs[j]), y, y ? PointStatus::good : PointStatus::missing});
  }
  return points;
}

Panel line_panel(const std::string& x, const Numbers& xs, const std::string& y, const Numbers& ys) {
  return {{x}, {y}, {{"", points_of(xs, ys), Stroke::line}}};
}

/// Neighbours share a panel as long as the changes of each remain visible in it.
std::vector<Panel> time_panels(const Numbers& time, const Named<Numbers>& signals) {
  struct Range {
    double low = NAN, high = NAN, least_span = NAN;
  };
  std::vector<Panel> panels;
  Range shared;
  for (const auto& [name, values] : signals) {
    Range own;
    for (const double value : values) own = {std::fmin(own.low, value), std::fmax(own.high, value)};
    own.least_span = own.high - own.low;
    shared = {std::min(shared.low, own.low), std::max(shared.high, own.high),
              std::min(own.least_span, shared.least_span)};
    if (shared.least_span > 0.03 * (shared.high - shared.low) &&
        panels.back().curves.size() < curves_in_panel) {
      panels.back().y.label += ", " + name;
    } else {
      panels.push_back({{"t"}, {name}});
      shared = own;
    }
    panels.back().curves.push_back({name, points_of(time, values), Stroke::line});
  }
  return panels;
}

/// Why a record is short or empty.
std::string record_remark(const RunBase& run) {
  if (run.divergence) return fmt::format("diverged at t = {:.4g}", run.divergence->time);
  return has_diverged(run) ? "diverged" : "";
}

std::string coefficient_name(const auto& probe) {
  return fmt::format("Fourier coefficient {} of {}", probe.wavenumber, probe.field);
}

/// The mean against the bump kernel on a centred window, where all of the window was recorded.
std::vector<Point> moving_average(const std::vector<Point>& signal, double window) {
  std::vector<Point> known;
  std::copy_if(signal.begin(), signal.end(), std::back_inserter(known),
               [](const Point& point) { return point.x && point.y; });
  std::vector<Point> means;
  std::size_t first = 0;
  for (std::size_t j = 0; j < known.size(); j += 1 + known.size() / 2000) {
    const double start = *known[j].x - window / 2;
    if (start < known.front().x || start + window > known.back().x) continue;
    while (known[first].x < start) ++first;
    double sum = 0;
    double weights = 0;
    for (std::size_t m = first; m < known.size() && known[m].x < start + window; ++m) {
      const double s = (*known[m].x - start) / window;
      const double weight = s > 0 && s < 1 ? std::exp(-1 / (s * (1 - s))) : 0;
      sum += weight * *known[m].y;
      weights += weight;
    }
    if (weights > 0) means.push_back({known[j].x, sum / weights});
  }
  return means;
}

Panel paths_panel(const ProbePaths& paths, const char* part, Numbers apint::Curve::*values) {
  Curve fine{"fine, from the coarse solution", {}, Stroke::line};
  for (const apint::Curve& piece : paths.fine) {
    std::ranges::copy(points_of(piece.time, piece.*values), std::back_inserter(fine.points));
    fine.points.emplace_back();
  }
  return {
      {"t"},
      {part},
      {std::move(fine),
       {"coarse, k = 0", points_of(paths.coarse.time, paths.coarse.*values), Stroke::hollow_marks},
       {"corrected, k = 1", points_of(paths.corrected.time, paths.corrected.*values),
        Stroke::marks}}};
}

/// Every so many of `xs` and `ys`, with value(i, j) at each pair.
template <class Value>
Image sampled_image(const Numbers& xs, const Numbers& ys, const Value& value) {
  const std::size_t x_stride = 1 + (xs.size() - 1) / most_pixels;
  Image image;
  for (std::size_t i = 0; i < xs.size(); i += x_stride) image.x.push_back(xs[i]);
  for (std::size_t j = 0; j < ys.size(); j += 1 + (ys.size() - 1) / most_pixels) {
    image.y.push_back(ys[j]);
    for (std::size_t i = 0; i < xs.size(); i += x_stride) image.values.push_back(value(i, j));
  }
  return image;
}

Panel field_panel(const Record& record, const std::string& field,
                  const std::vector<Numbers>& frames) {
  const auto axes = record.axes.value_or(Named<Numbers>{});
  Numbers time = record.time;
  time.resize(std::min(time.size(), frames.size()));
  if (time.empty() || axes.empty() || axes[0].second.size() < 2) {
    Numbers values;
    for (const Numbers& frame : frames) values.push_back(entry_of(frame, 0));
    return line_panel("t", time, field, values);
  }
  const Numbers& xs = axes[0].second;
  Panel panel{.x = {axes[0].first}, .y = {"t"}, .title = field};
  if (axes.size() > 1 && axes[1].second.size() > 1) {
    panel.y.label = axes[1].first;
    panel.title += fmt::format(" at t = {:.4g}", time.back());
    panel.image = sampled_image(xs, axes[1].second, [&](std::size_t i, std::size_t j) {
      return entry_of(frames[time.size() - 1], j * xs.size() + i);
    });
  } else if (time.size() == 1) {
    return line_panel(axes[0].first, xs, field, frames[0]);
  } else {
    // An image needs equal spacing, which a last time that came early would break.
    if (time.back() - time.end()[-2] < (1 - 1e-6) * (time[1] - time[0])) time.pop_back();
    panel.image = sampled_image(
        xs, time, [&](std::size_t i, std::size_t j) { return entry_of(frames[j], i); });
  }
  if (const auto count =
          std::ranges::count_if(panel.image->values, [](double v) { return std::isnan(v); })) {
    panel.title += fmt::format(" ({} missing)", count);
  }
  return panel;
}

}  // namespace

std::vector<Figure> record_figures(const Experiment& experiment, const Run& run, bool with_probes) {
  const RunBase& base = base_of(run);
  if (!base.record) return {};
  const Record& record = *base.record;
  std::vector<Figure> figures;
  const auto add = [&](const char* kind, const std::string& suffix, const std::string& subject,
                       const char* caption, std::vector<Panel> panels) {
    const std::string remark = record_remark(base);
    figures.push_back(
        {fmt::format("{}-{}{}", kind, base.name, suffix),
         fmt::format("{}: {}{}", subject, base.name, remark.empty() ? "" : " (" + remark + ")"),
         setting_text(experiment, {&run}), caption, std::move(panels)});
  };
  const auto suffix = [](const auto& probe) {
    return fmt::format("-{}{}", probe.field, probe.wavenumber);
  };
  for (const ProbePaths& paths : record.paths) {
    add("paths", suffix(paths), coefficient_name(paths) + " in the first iteration",
        "Each fine solve starts from the coarse solution. The correction carries the jumps at the "
        "slice ends forward.",
        {paths_panel(paths, "real part", &apint::Curve::re),
         paths_panel(paths, "imaginary part", &apint::Curve::im)});
  }
  for (const ProbeRecord& probe : record.probes) {
    if (!with_probes || !record.paths.empty()) break;
    add("probe", suffix(probe), coefficient_name(probe), "At the recorded times.",
        {line_panel("t", record.time, "real part", probe.re),
         line_panel("t", record.time, "imaginary part", probe.im)});
  }
  const auto add_panel = [&](const char* kind, const char* subject, std::size_t position,
                             const std::string& name, Panel panel) {
    if (position % panels_in_figure == 0)
      add(kind, position == 0 ? "" : "-" + name, subject, "At the recorded times.", {});
    figures.back().panels.push_back(std::move(panel));
  };
  std::size_t count = 0;
  for (const Panel& panel : time_panels(record.time, record.diagnostics))
    add_panel("diagnostics", "Diagnostics", count++, panel.curves[0].label, panel);
  count = 0;
  for (const auto& [field, frames] : record.fields)
    add_panel("fields", "Fields", count++, field, field_panel(record, field, frames));
  return figures;
}

Figure probe_figure(const Experiment& experiment, const DeclaredFigure& declared) {
  Panel panel{{"t"}, {"real part"}};
  Runs all;
  for (const Series& series : declared.series) {
    const Runs runs = runs_called(experiment, series.runs);
    if (runs.empty()) panel.curves.push_back({series.label, {}, Stroke::line, "not run"});
    for (const Run* entry : runs) {
      const RunBase& run = base_of(*all.emplace_back(entry));
      Curve curve{runs.size() == 1 ? series.label : series.label + ", " + run.name,
                  {},
                  Stroke::line,
                  "no probe"};
      if (run.record && !run.record->probes.empty()) {
        panel.y.label = coefficient_name(run.record->probes[0]) + ", real part";
        curve.points = points_of(run.record->time, run.record->probes[0].re);
        curve.remark = record_remark(run);
      }
      if (series.moving_average) {
        curve.points = moving_average(curve.points, *series.moving_average);
        if (curve.points.empty() && curve.remark.empty()) curve.remark = "shorter than the window";
      }
      panel.curves.push_back(std::move(curve));
    }
  }
  return {declared.name, "", setting_text(experiment, all), "", {std::move(panel)}};
}

}  // namespace apint::present
