#include <fmt/format.h>

#include <algorithm>

#include "suite/present/figures.hpp"

namespace apint::present {
namespace {

/// A picture shows at most so many values each way.
constexpr std::size_t most_pixels = 400;
constexpr std::size_t panels_in_figure = 3;

std::optional<double> list_entry(const Json& list, std::size_t position) {
  return list.is_array() && position < list.size() ? number_at(list[position], "") : std::nullopt;
}

std::vector<Point> time_series(const Json& time, const Json& values) {
  std::vector<Point> points;
  for (std::size_t j = 0; j < time.size(); ++j) {
    const auto value = list_entry(values, j);
    points.push_back({list_entry(time, j), value, value ? Standing::good : Standing::null});
  }
  return points;
}

/// Why a record is short or empty.
std::string record_remark(const Json& run) {
  if (!has_diverged(run)) return at(run, "record.time").empty() ? "null" : "";
  const auto time = number_at(run, "divergence.time");
  return time ? fmt::format("diverged at t = {:.4g}", *time) : "diverged";
}

std::string record_title(const std::string& subject, const Json& run) {
  const std::string remark = record_remark(run);
  return fmt::format("{}: {}, ε = {:.4g}{}", subject, text_at(run, "name"),
                     number_at(run, "epsilon").value_or(NAN),
                     remark.empty() ? "" : " (" + remark + ")");
}

std::string coefficient_name(const Json& probe) {
  return fmt::format("Fourier coefficient {} of {}", number_at(probe, "wavenumber").value_or(NAN),
                     text_at(probe, "field"));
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

Figure coefficient_figure(const Json& run, const Json& probe, const std::string& name) {
  Figure figure{name, record_title(coefficient_name(probe), run),
                coefficient_name(probe) + ", at the recorded times."};
  figure.same_y_range = true;
  for (const auto& [key, part] : {std::pair("re", "real part"), {"im", "imaginary part"}}) {
    const Curve curve{"", time_series(at(run, "record.time"), at(probe, key)), Stroke::line};
    figure.panels.push_back({{"t"}, {part}, {curve}});
  }
  return figure;
}

Figure paths_figure(const Json& run, const Json& paths, const std::string& name) {
  Figure figure{name, record_title("The first parareal iteration", run),
                coefficient_name(paths) +
                    ". Each fine solve starts from the coarse solution. The correction carries "
                    "the jumps at the slice ends forward."};
  for (const auto& [key, part] : {std::pair("re", "real part"), {"im", "imaginary part"}}) {
    Curve fine{"fine, from the coarse solution", {}, Stroke::line};
    for (const Json& piece : at(paths, "fine")) {
      for (const Point& point : time_series(at(piece, "time"), at(piece, key))) {
        fine.points.push_back(point);
      }
      fine.points.push_back({});
    }
    Panel panel{{"t"}, {part}, {std::move(fine)}};
    panel.title = coefficient_name(paths);
    for (const auto& [iterate, label] :
         {std::pair("coarse", "coarse, k = 0"), {"corrected", "corrected, k = 1"}}) {
      const Json& curve = at(paths, iterate);
      panel.curves.push_back(
          {label, time_series(at(curve, "time"), at(curve, key)), Stroke::marks});
    }
    figure.panels.push_back(std::move(panel));
  }
  return figure;
}

/// Every so many of `xs` and `ys`, with value(i, j) at each pair.
template <class Value>
Image sampled_image(const Json& xs, const Json& ys, std::size_t rows, const Value& value) {
  const std::size_t x_stride = 1 + (xs.size() - 1) / most_pixels;
  const std::size_t y_stride = 1 + (rows - 1) / most_pixels;
  Image image;
  for (std::size_t i = 0; i < xs.size(); i += x_stride) {
    image.x.push_back(list_entry(xs, i).value_or(0));
  }
  for (std::size_t j = 0; j < rows; j += y_stride) {
    image.y.push_back(list_entry(ys, j).value_or(0));
    for (std::size_t i = 0; i < xs.size(); i += x_stride) image.values.push_back(value(i, j));
  }
  return image;
}

/// The number of times, without a last one that came early: an image needs equal spacing.
std::size_t evenly_spaced_times(const Json& time) {
  const std::size_t count = time.size();
  if (count < 3) return count;
  const auto gap = [&](std::size_t j) {
    return list_entry(time, j).value_or(0) - list_entry(time, j - 1).value_or(0);
  };
  return gap(count - 1) < (1 - 1e-6) * gap(1) ? count - 1 : count;
}

Panel field_panel(const Json& run, const std::string& field, const Json& frames) {
  const Json& time = at(run, "record.time");
  const Json& xs = at(run, "record.axes.x");
  const Json& ys = at(run, "record.axes.y");
  const std::size_t count = frames.is_array() ? std::min(frames.size(), time.size()) : 0;
  Panel panel{{"x"}, {"t"}};
  panel.title = field;
  if (count == 0) return panel;
  if (xs.size() < 2) {
    Json values = Json::array();
    for (const Json& frame : frames) values.push_back(at(frame, "0"));
    return {{"t"}, {field}, {{"", time_series(time, values), Stroke::line}}};
  }
  if (ys.size() > 1) {
    panel.y.label = "y";
    panel.title += fmt::format(" at t = {:.4g}", list_entry(time, count - 1).value_or(NAN));
    panel.image = sampled_image(xs, ys, ys.size(), [&](std::size_t i, std::size_t j) {
      return list_entry(frames[count - 1], j * xs.size() + i);
    });
  } else if (count == 1) {
    return {{"x"}, {field}, {{"", time_series(xs, frames[0]), Stroke::line}}};
  } else {
    panel.image =
        sampled_image(xs, time, std::min(count, evenly_spaced_times(time)),
                      [&](std::size_t i, std::size_t j) { return list_entry(frames[j], i); });
  }
  if (const auto nulls = std::ranges::count(panel.image->values, std::optional<double>())) {
    panel.title += fmt::format(" ({} null)", nulls);
  }
  return panel;
}

}  // namespace

std::vector<Figure> record_figures(const Json& run) {
  const auto name = [&](const char* kind, const Json& probe) {
    return fmt::format("{}-{}-{}{}", kind, text_at(run, "name"), text_at(probe, "field"),
                       number_at(probe, "wavenumber").value_or(0));
  };
  std::vector<Figure> figures;
  for (const Json& paths : at(run, "record.paths")) {
    figures.push_back(paths_figure(run, paths, name("paths", paths)));
  }
  if (figures.empty()) {
    for (const Json& probe : at(run, "record.probes")) {
      figures.push_back(coefficient_figure(run, probe, name("probe", probe)));
    }
  }
  std::size_t count = 0;
  for (const auto& field : at(run, "record.fields").items()) {
    if (count % panels_in_figure == 0) {
      figures.push_back({"fields-" + text_at(run, "name") + (count == 0 ? "" : "-" + field.key()),
                         record_title("Fields", run), "The recorded fields."});
    }
    ++count;
    figures.back().panels.push_back(field_panel(run, field.key(), field.value()));
  }
  return figures;
}

Figure probe_figure(const Json& result, const Json& declared) {
  Panel panel{{"t"}, {"real part"}};
  for (const Json& series : at(declared, "series")) {
    const std::string label = text_at(series, series.contains("label") ? "label" : "runs");
    const auto runs = runs_called(result, text_at(series, "runs"));
    if (runs.empty()) panel.curves.push_back({label, {}, Stroke::line, "not run"});
    for (const Json* run : runs) {
      const Json& probe = at(*run, "record.probes.0");
      Curve curve{
          runs.size() == 1 ? label : label + ", " + text_at(*run, "name"), {}, Stroke::line};
      curve.remark = probe.is_null() ? "no probe" : record_remark(*run);
      if (!probe.is_null()) {
        panel.y.label = coefficient_name(probe) + ", real part";
        curve.points = time_series(at(*run, "record.time"), at(probe, "re"));
      }
      if (const auto window = number_at(series, "moving_average")) {
        curve.points = moving_average(curve.points, *window);
        if (curve.points.empty() && curve.remark.empty()) curve.remark = "shorter than the window";
      }
      panel.curves.push_back(std::move(curve));
    }
  }
  return {text_at(declared, "name"), "", "", {std::move(panel)}};
}

}  // namespace apint::present
