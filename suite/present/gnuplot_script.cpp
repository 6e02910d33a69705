#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

#include "suite/io/markup.hpp"
#include "suite/io/text.hpp"
#include "suite/present/figure.hpp"

namespace apint::present {
namespace {

// Lengths are in 1/96 inch, at which the type is 12 high.
constexpr double character_width = 6.4;
constexpr double line_height = 18;
constexpr double plot_height = 260;
constexpr double sample_width = 62;

constexpr const char* cross = "points pt 2 ps 1.3*mark lw 1.8";
constexpr const char* ring = "points pt 6 ps 2*mark lw 0.8 lc rgb '#444444'";

struct LegendEntry {
  std::string label, style;
  std::string colour{};
  std::set<std::string> remarks{};
};

/// Colours are from Okabe and Ito's set for colour-blind readers. Dashes and marks differ too.
LegendEntry styled_entry(const Curve& curve, std::size_t position) {
  constexpr std::array colours{"0072B2", "D55E00", "000000", "009E73",
                               "CC79A7", "E69F00", "56B4E9", "666666"};
  constexpr std::array dashes{"solid", "(7,4)", "(2,3)", "(9,3,2,3)", "(14,4)"};
  constexpr std::array filled_marks{7, 5, 9, 13, 11, 15};  // The hollow one comes before each.
  const char* dash = dashes[position % dashes.size()];
  const int mark = filled_marks[position % filled_marks.size()];
  // A first plain line may be a dense signal, and later ones must stand out against it.
  const std::array styles{
      fmt::format("linespoints dt {} lw 1.5 pt {} ps mark", dash, mark - int(position % 2)),
      fmt::format("lines dt {} lw {}", dash, position == 0 ? 1 : 2),
      fmt::format("points pt {} ps 1.5*mark", mark),
      fmt::format("points pt {} ps 1.5*mark lw 3", mark - 1),
      fmt::format("lines dt {}", dash),
      std::string("lines")};
  const std::string colour = fmt::format(
      " lc rgb '#{}'", curve.stroke == Stroke::background ? "c4c4c4"
                       : curve.stroke == Stroke::guide    ? "808080"
                                                          : colours[position % colours.size()]);
  return {curve.label, styles.at(static_cast<std::size_t>(curve.stroke)) + colour, colour};
}

bool fits(std::optional<double> value, const Axis& axis) {
  return value && std::abs(*value) < 1e150 && (!axis.log || *value > 1e-150);
}

/// Notes what the curve holds that cannot be drawn.
void add_remarks(const Curve& curve, const Panel& panel, std::set<std::string>& remarks) {
  if (curve.stroke >= Stroke::guide) return;
  std::map<std::string, int> counts;
  for (const Point& point : curve.points) {
    if (point.status == PointStatus::diverged && curve.remark.empty()) ++counts["diverged"];
    if (point.status == PointStatus::missing) ++counts["missing"];
    if (point.status == PointStatus::unmet) ++counts["not reached"];
    if (point.x && point.y && !(fits(point.x, panel.x) && fits(point.y, panel.y))) {
      ++counts[point.x == 0.0 || point.y == 0.0 ? "at zero" : "off the scale"];
    }
  }
  if (!curve.remark.empty()) remarks.insert(curve.remark);
  for (const auto& [what, count] : counts) remarks.insert(fmt::format("{} {}", count, what));
}

std::vector<LegendEntry> legend_of(const Figure& figure) {
  std::vector<LegendEntry> legend;
  std::array<std::map<std::string, std::size_t>, 2> styles;  // Of data, and of grey lines.
  std::set<PointStatus> seen;
  for (const Panel& panel : figure.panels) {
    for (const Curve& curve : panel.curves) {
      auto entry = std::ranges::find(legend, curve.label, &LegendEntry::label);
      if (entry == legend.end()) {
        auto& used = styles[curve.stroke >= Stroke::guide];
        const auto style =
            used.emplace(curve.family.empty() ? curve.label : curve.family, used.size());
        entry = legend.insert(entry, styled_entry(curve, style.first->second));
      }
      add_remarks(curve, panel, entry->remarks);
      for (const Point& point : curve.points) {
        if (fits(point.x, panel.x) && curve.stroke != Stroke::background) seen.insert(point.status);
      }
    }
  }
  if (seen.contains(PointStatus::below_accuracy)) {
    legend.push_back({"below the accuracy of the reference", ring});
  }
  if (seen.contains(PointStatus::not_converged)) legend.push_back({"not converged", ring});
  if (seen.contains(PointStatus::diverged)) {
    legend.push_back({"diverged (at the top)", cross + std::string(" lc 'black'")});
  }
  return legend;
}

/// gnuplot chooses the ticks, and the range of a linear axis unless the values give it none.
std::string axis_commands(char name, const Axis& axis, const std::set<double>& values) {
  const double least = values.empty() ? 1 : *values.begin();
  const double most = values.empty() ? 1 : *values.rbegin();
  const bool counts = !axis.log && most - least < 6 && std::abs(most) < 1e6 &&
                      std::ranges::all_of(values, [](double v) { return v == std::round(v); });
  std::string range = "*:*";
  if (axis.log) {  // Whole decades would leave much of it empty, and put lines on the frame.
    const double margin = std::max(std::pow(most / least, 0.05), std::sqrt(6 * least / most));
    range = fmt::format("{:e}:{:e}", least / margin, most * margin);
  } else if (most - least <= 1e-5 * std::abs(most)) {
    const double margin = counts ? 1 : 0.1 * std::abs(most);
    range = fmt::format("{:e}:{:e}", least - margin, most + margin);
  }
  const bool is_short = axis.log && most < 200 * least;  // Decades alone would be too few ticks.
  std::string commands =
      fmt::format("{1} logscale {0}; set {0}range [{2}]; set {0}tics {3} format '{4}'\n", name,
                  axis.log ? "set" : "unset", range, counts ? "1" : "autofreq",
                  axis.log && !is_short && (least < 1e-3 || most > 1e4) ? "10^{%T}" : "%h");
  if (is_short) {
    commands +=
        fmt::format("set for [e = {1:.0f}:{2:.0f}] {0}tics add (2*10.**e, 5*10.**e)\n", name,
                    std::floor(std::log10(least)) - 1, std::floor(std::log10(most)) + 1);
  }
  return commands;
}

class ScriptWriter {
 public:
  ScriptWriter(const Figure& figure, std::string format)
      : figure_(&figure),
        format_(std::move(format)),
        legend_(legend_of(figure)),
        width_(figure.panels.size() > 1 ? 840 : 560) {}

  FigureSource write(const std::string& stem) {
    auto title = wrapped_lines(printable(figure_->title), characters_in(0.85 * width_));
    std::vector<std::string> setting;
    for (const std::string& text : {figure_->setting, figure_->origin}) {
      for (std::string& line : wrapped_lines(printable(text), characters_in(width_ - 20), ", "))
        setting.push_back(std::move(line));
    }
    const std::size_t key_rows = arrange_key();
    const double bottom = lines_high(key_rows) + 60;
    const bool has_titles = !figure_->panels.front().title.empty();
    height_ = bottom + plot_height + 20 + lines_high(title.size() + setting.size() + has_titles);
    write_preamble(stem);
    double y = height_ + 4;
    for (const auto& [lines, style] :
         {std::pair(&title, "font 'Helvetica Bold'"), {&setting, "textcolor rgb '#444444'"}}) {
      for (const std::string& line : *lines) {
        add("set label {} at screen 0.5, {:.4f} center {}\n", label_text(line),
            (y -= line_height) / height_, style);
      }
    }
    const bool has_images = figure_->panels.front().image.has_value();
    add("set key at screen 0.5, {:.4f} center top Left reverse samplen 3 vertical maxrows {}\n",
        (bottom - 54) / height_, std::max<std::size_t>(key_rows, 1));
    add("set multiplot layout 1, {} margins {:.4f}, {:.4f}, {:.4f}, {:.4f} spacing {:.4f}, 0\n",
        figure_->panels.size(), 84 / width_, 1 - (has_images ? 70 : 24) / width_, bottom / height_,
        (bottom + plot_height) / height_, (has_images ? 124 : 100) / width_);
    for (const Panel& panel : figure_->panels) {
      add("\nset title {} offset 0, -0.7\nset xlabel {} offset 0, 0.3\nset ylabel {}\n",
          label_text(panel.title), label_text(panel.x.label), label_text(panel.y.label));
      std::vector<std::string> plots = panel.image ? image_plots(panel) : curve_plots(panel);
      for (std::string& entry : std::exchange(key_, {})) plots.push_back(std::move(entry));
      add("plot {}\nunset label\n", fmt::join(plots, ", \\\n  "));
    }
    add("unset multiplot\nunset output\n");
    return std::move(source_);
  }

 private:
  static std::size_t characters_in(double width) {
    return static_cast<std::size_t>(width / character_width);
  }
  static double lines_high(std::size_t count) { return line_height * static_cast<double>(count); }

  [[nodiscard]] std::string label_text(std::string_view text) const {
    return gnuplot_text(format_ == "svg" ? gnuplot_svg_text(text) : printable(text)) +
           " noenhanced";
  }

  template <class... Values>
  void add(fmt::format_string<Values...> text, Values&&... values) {
    source_.script += fmt::format(text, std::forward<Values>(values)...);
  }

  /// Makes an entry of gnuplot's key for each line of the legend, and returns the rows they need.
  std::size_t arrange_key() {
    std::size_t longest = 0;
    for (const LegendEntry& entry : legend_) {
      std::string text = entry.label;
      if (!entry.remarks.empty()) text += fmt::format(" ({})", fmt::join(entry.remarks, ", "));
      std::string style = entry.style;
      for (const auto& line : wrapped_lines(printable(text), characters_in(0.72 * width_))) {
        key_.push_back(fmt::format("keyentry with {} title {}",
                                   std::exchange(style, "lines lt nodraw"), label_text(line)));
        longest = std::max(longest, text_width(line));
      }
    }
    // gnuplot allows more for a character than it takes.
    const double column = sample_width + 1.35 * character_width * static_cast<double>(longest);
    const auto columns = std::max<std::size_t>(1, static_cast<std::size_t>(width_ / column));
    return (key_.size() + columns - 1) / columns;
  }

  void write_preamble(const std::string& stem) {
    add("# To draw this again, in its folder: gnuplot {}.gp\nset encoding utf8\n", stem);
    if (format_ == "pdf") {
      add("set terminal pdfcairo size {:.3f}in,{:.3f}in font 'Helvetica,9' fontscale 0.75 "
          "linewidth 1.4 dashlength 1.5\nmark = 0.75\n",
          width_ / 96, height_ / 96);
    } else if (format_ == "png") {
      add("set terminal pngcairo size {:.0f},{:.0f} font 'Helvetica,9' fontscale 3 linewidth 3 "
          "dashlength 1.5\nmark = 3\n",
          3 * width_, 3 * height_);
    } else {
      add("set terminal svg size {:.0f},{:.0f} dynamic font 'Helvetica,12' background 'white' "
          "dashlength 1\nmark = 0.75\n",
          width_, height_);
    }
    add("set output '{0}.{1}'\ndata = '{0}.dat'\nset minussign\nset format cb '% h'\n"
        "set grid lt 1 lw 0.5 lc rgb '#e2e2e2'\nset tics scale 0.7, 0.35\nset y2range [0:1]\n"
        "set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')\n",
        stem, format_);
  }

  /// Adds a block to the data, and returns how `plot` names it.
  std::string add_block(const std::string& heading, const std::string& rows) {
    source_.data += fmt::format("# {}\n{}\n\n", printable(heading), rows);
    return fmt::format("data index {}", blocks_++);
  }

  std::vector<std::string> curve_plots(const Panel& panel) {
    std::set<double> xs;
    std::set<double> ys;
    std::map<double, int> crosses_at;  // So that none hides another.
    std::vector<std::string> plots;
    for (const Curve& curve : panel.curves) {
      std::string rows;
      std::string ringed;
      std::string crosses;
      for (const Point& point : curve.points) {
        if (fits(point.x, panel.x) && point.status == PointStatus::diverged) {
          crosses += fmt::format("{:.9g} {:.2f}\n", *point.x, 0.97 - 0.04 * crosses_at[*point.x]++);
          xs.insert(*point.x);
        }
        if (fits(point.x, panel.x) && fits(point.y, panel.y)) {
          const std::string row = fmt::format("{:.9g} {:.9g}\n", *point.x, *point.y);
          rows += row;
          if (point.status != PointStatus::good && curve.stroke != Stroke::background)
            ringed += row;
          if (curve.stroke != Stroke::guide) xs.insert(*point.x);
          ys.insert(*point.y);
        } else if (!rows.empty() && !rows.ends_with("\n\n")) {
          rows += '\n';
        }
      }
      if (rows.ends_with("\n\n")) rows.pop_back();
      const auto plot = [&](const std::string& block, const char* kind, const std::string& how) {
        if (block.empty()) return;
        const auto heading =
            fmt::format("{}{}: {} | {}", curve.label, kind, panel.x.label, panel.y.label);
        plots.push_back(fmt::format("{} {} notitle", add_block(heading, block), how));
      };
      const LegendEntry& entry = *std::ranges::find(legend_, curve.label, &LegendEntry::label);
      plot(rows, "", "with " + entry.style);
      plot(ringed, " (ringed)", fmt::format("with {}", ring));
      plot(crosses, " (diverged)", fmt::format("axes x1y2 with {}{}", cross, entry.colour));
    }
    add("{}{}", axis_commands('x', panel.x, xs), axis_commands('y', panel.y, ys));
    if (ys.empty()) {
      add("set label 'no values' at graph 0.5, 0.5 center\n");
      plots.emplace_back("NaN notitle");
    }
    return plots;
  }

  std::vector<std::string> image_plots(const Panel& panel) {
    const Image& image = *panel.image;
    std::string rows;
    for (std::size_t j = 0; j < image.values.size(); ++j) {
      rows += fmt::format("{:.5g}{}", image.values[j], (j + 1) % image.x.size() == 0 ? '\n' : ' ');
    }
    const auto coordinate = [](const std::vector<double>& axis, int column) {
      const double step = (axis.back() - axis.front()) / static_cast<double>(axis.size() - 1);
      return fmt::format("({:e} + {:e}*${})", axis.front(), step > 0 ? step : 1, column);
    };
    add("set autoscale fix; set cbtics offset -0.6; unset grid; set tics front; set ylabel offset "
        "1\n");
    const auto heading =
        fmt::format("{}: a row for each {}, a column for each x", panel.title, panel.y.label);
    return {fmt::format("{} matrix using {}:{}:3 with image notitle", add_block(heading, rows),
                        coordinate(image.x, 1), coordinate(image.y, 2))};
  }

  const Figure* figure_;
  std::string format_;
  std::vector<LegendEntry> legend_;
  double width_, height_ = 0;
  std::vector<std::string> key_;  ///< Drawn with the first panel.
  FigureSource source_;
  int blocks_ = 0;
};

}  // namespace

FigureSource figure_source(const Figure& figure, const std::string& stem,
                           const std::string& format) {
  return ScriptWriter(figure, format).write(stem);
}

}  // namespace apint::present
