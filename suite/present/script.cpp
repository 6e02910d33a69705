#include "suite/present/script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "suite/io/text.hpp"
#include "suite/present/scale.hpp"
#include "suite/present/table.hpp"

namespace apint::present {
namespace {

// Lengths are in 1/96 inch, at which the type is 12 high.
constexpr double character_width = 6.7;
constexpr double line_height = 16;
constexpr double plot_height = 250;
constexpr double left_margin = 84;
constexpr double bottom_margin = 50;
constexpr double sample_width = 58;

constexpr const char* diverged_mark = "pt 2 ps 1.3*mark lw 1.8";
constexpr const char* doubt_mark = "pt 6 ps 2*mark lw 0.8 lc rgb '#444444'";

/// Text as a gnuplot string. A backtick, "@" or "\" would otherwise be acted on.
std::string gnuplot_text(std::string_view text) {
  std::string out = "\"";
  for (const char c : printable(text)) {
    const bool active = std::string_view("\"\\`@$'").find(c) != std::string_view::npos;
    out += active ? fmt::format("\\{:04o}", static_cast<int>(c)) : std::string(1, c);
  }
  return out + '"';
}

struct LegendEntry {
  std::string label;
  std::string line, mark;  ///< gnuplot styles; empty for none.
  std::string colour{};
  std::string remark{};
};

/// Colours are from Okabe and Ito's set for colour-blind readers. Dashes and marks differ too.
LegendEntry styled_entry(const Curve& curve, std::size_t position) {
  constexpr std::array colours{"0072B2", "D55E00", "000000", "009E73",
                               "CC79A7", "E69F00", "56B4E9", "666666"};
  constexpr std::array dashes{"solid", "(7,4)", "(2,3)", "(9,3,2,3)", "(14,4)"};
  constexpr std::array marks{7, 4, 9, 12, 11, 6, 5, 8, 13};
  const std::string colour =
      fmt::format("lc rgb '#{}'",
                  curve.stroke == Stroke::guide ? "808080" : colours[position % colours.size()]);
  const char* dash = dashes[position % dashes.size()];
  LegendEntry entry{curve.label, "", "", colour};
  if (curve.stroke != Stroke::marks) {
    // A first plain line is a dense signal, and later ones must stand out against it.
    double width = curve.stroke == Stroke::guide ? 1 : 1.5;
    if (curve.stroke == Stroke::line) width = position == 0 ? 1 : 2.5;
    entry.line = fmt::format("dt {} lw {} {}", dash, width, colour);
  }
  if (curve.stroke == Stroke::marks || curve.stroke == Stroke::marked_line) {
    entry.mark = fmt::format("pt {} ps {}*mark {}", marks[position % marks.size()],
                             curve.stroke == Stroke::marks ? 1.4 : 1, colour);
  }
  return entry;
}

bool fits_axis(std::optional<double> value, const Axis& axis) {
  return value && (!axis.log || *value > 0);
}

/// What the curve holds that cannot be drawn.
std::string missing_points(const Curve& curve, const Panel& panel) {
  if (curve.stroke == Stroke::guide) return {};
  std::map<std::string, int> counts;
  for (const Point& point : curve.points) {
    if (point.standing == Standing::diverged && curve.remark.empty()) ++counts["diverged"];
    if (point.standing == Standing::null) ++counts["null"];
    if (point.standing == Standing::unmet) ++counts["not reached"];
    if (point.x && point.y && !(fits_axis(point.x, panel.x) && fits_axis(point.y, panel.y))) {
      ++counts[point.x == 0.0 || point.y == 0.0 ? "at zero" : "negative"];
    }
  }
  std::vector<std::string> parts;
  if (!curve.remark.empty()) parts.push_back(curve.remark);
  for (const auto& count : counts) parts.push_back(fmt::format("{} {}", count.second, count.first));
  return fmt::format("{}", fmt::join(parts, ", "));
}

class ScriptWriter {
 public:
  ScriptWriter(const Figure& figure, std::string stem) : figure_(&figure), stem_(std::move(stem)) {
    const auto count = static_cast<double>(std::max<std::size_t>(1, figure.panels.size()));
    width_ = count == 1 ? 480 : count == 2 ? 720 : 840;
    panel_width_ = width_ / count;
    collect_legend();
    title_ = wrapped_lines(printable(figure.title), characters_in(width_ - 20));
    const bool has_panel_titles = std::any_of(figure.panels.begin(), figure.panels.end(),
                                              [](const Panel& p) { return !p.title.empty(); });
    const double legend_height = arrange_legend();
    plot_bottom_ = legend_height + bottom_margin;
    height_ = plot_bottom_ + plot_height + 14 +
              line_height * static_cast<double>(title_.size() + (has_panel_titles ? 1 : 0)) +
              (title_.empty() ? 0 : 6);
  }

  FigureSource write(const std::string& format) {
    write_preamble(format);
    for (std::size_t j = 0; j < title_.size(); ++j) {
      write_label(title_[j], width_ / 2, height_ - 14 - line_height * static_cast<double>(j),
                  "center");
    }
    write_legend();
    for (std::size_t j = 0; j < figure_->panels.size(); ++j) write_panel(j);
    source_.script += "unset multiplot\nunset output\n";
    return std::move(source_);
  }

 private:
  struct PlacedEntry {
    const LegendEntry* entry;
    std::vector<std::string> lines;
    double x, depth;  ///< Depth is measured down from the top of the legend.
  };

  static std::size_t characters_in(double width) {
    return static_cast<std::size_t>(width / character_width);
  }

  [[nodiscard]] std::string screen(double x, double y) const {
    return fmt::format("screen {:.4f}, screen {:.4f}", x / width_, y / height_);
  }

  void collect_legend() {
    std::array<std::size_t, 2> styles_used{};  // By curves of data, and by guides.
    std::map<Standing, bool> seen;
    for (const Panel& panel : figure_->panels) {
      for (const Curve& curve : panel.curves) {
        if (entry_of_.emplace(curve.label, legend_.size()).second) {
          legend_.push_back(styled_entry(curve, styles_used[curve.stroke == Stroke::guide]++));
        }
        std::string& remark = legend_[entry_of_[curve.label]].remark;
        if (const auto more = missing_points(curve, panel);
            remark.find(more) == std::string::npos) {
          remark = more.starts_with(remark) ? more : remark.append("; ").append(more);
        }
        for (const Point& point : curve.points) {
          if (fits_axis(point.x, panel.x)) seen[point.standing] = true;
        }
      }
    }
    if (seen[Standing::below_accuracy]) {
      legend_.push_back({"below the accuracy of the reference", "", doubt_mark});
    }
    if (seen[Standing::not_converged]) legend_.push_back({"not converged", "", doubt_mark});
    if (seen[Standing::diverged]) {
      legend_.push_back({"diverged (at the top)", "", diverged_mark + std::string(" lc 'black'")});
    }
  }

  /// Sets the entries in as many columns as fit under the plots, and returns their height.
  double arrange_legend() {
    const double room = width_ - 24;
    std::size_t longest = 1;
    for (const LegendEntry& entry : legend_) {
      const std::string text =
          entry.label + (entry.remark.empty() ? "" : " (" + entry.remark + ")");
      if (text.empty()) continue;
      placed_.push_back(
          {&entry, wrapped_lines(printable(text), characters_in(room - sample_width)), 0, 0});
      for (const auto& line : placed_.back().lines) longest = std::max(longest, text_width(line));
    }
    if (placed_.empty()) return 0;
    const double column = sample_width + character_width * static_cast<double>(longest);
    const auto fitting = std::max<std::size_t>(1, static_cast<std::size_t>(room / column));
    const std::size_t rows = (placed_.size() + fitting - 1) / fitting;
    const std::size_t columns = (placed_.size() + rows - 1) / rows;
    const double left = std::min(width_ - column * static_cast<double>(columns) - 12,
                                 (width_ + 50 - column * static_cast<double>(columns)) / 2);
    double depth = 0;
    double height = 0;
    for (std::size_t j = 0; j < placed_.size(); ++j) {
      const std::size_t position = j / rows;
      if (j % rows == 0) depth = 0;
      placed_[j].x = left + column * static_cast<double>(position);
      placed_[j].depth = depth;
      depth += line_height * static_cast<double>(placed_[j].lines.size());
      height = std::max(height, depth);
    }
    return height + 8;
  }

  void write_preamble(const std::string& format) {
    std::string terminal = fmt::format(
        "svg size {:.0f},{:.0f} dynamic font 'Helvetica,12' background 'white' dashlength 1\n"
        "mark = 0.75",
        width_, height_);
    if (format == "pdf") {
      terminal = fmt::format(
          "pdfcairo size {:.3f}in,{:.3f}in font 'Helvetica,9' fontscale 0.75 linewidth 1.4 "
          "dashlength 1.5\nmark = 0.75",
          width_ / 96, height_ / 96);
    } else if (format == "png") {
      terminal = fmt::format(
          "pngcairo size {:.0f},{:.0f} font 'Helvetica,9' fontscale 3 linewidth 3 "
          "dashlength 1.5\nmark = 3",
          3 * width_, 3 * height_);
    }
    source_.script = fmt::format(
        "# To draw this again, in its folder: gnuplot {0}.gp\n"
        "set encoding utf8\nset terminal {1}\nset output '{0}.{2}'\ndata = '{0}.dat'\n"
        "set minussign\nset format '%h'\nset format cb '% h'\n"
        "unset key\nset grid lt 1 lw 0.5 lc rgb '#e2e2e2'\nset tics scale 0.7, 0.35\n"
        "set palette defined (0 '#0b2a5b', 1 '#2f6fa8', 2 '#9db4c0', 3 '#ecd98a', 4 '#fffde8')\n"
        "set multiplot\n",
        stem_, terminal, format);
  }

  void write_label(const std::string& text, double x, double y, const char* alignment) {
    source_.script += fmt::format("set label {} at {} {} noenhanced\n", gnuplot_text(text),
                                  screen(x, y), alignment);
  }

  void write_legend() {
    for (const PlacedEntry& placed : placed_) {
      const double y = plot_bottom_ - bottom_margin - 8 - placed.depth;
      if (!placed.entry->line.empty()) {
        source_.script += fmt::format("set arrow from {} to {} nohead {}\n", screen(placed.x, y),
                                      screen(placed.x + 34, y), placed.entry->line);
      }
      if (!placed.entry->mark.empty()) {
        source_.script += fmt::format("set label '' at {} front point {}\n",
                                      screen(placed.x + 17, y), placed.entry->mark);
      }
      for (std::size_t j = 0; j < placed.lines.size(); ++j) {
        write_label(placed.lines[j], placed.x + 40, y - line_height * static_cast<double>(j),
                    "left");
      }
    }
  }

  /// Adds a block to the data, and returns how `plot` names it.
  std::string add_block(const std::string& heading, const std::string& rows) {
    source_.data += fmt::format("# {}\n{}\n\n", printable(heading), rows);
    return fmt::format("data index {}", blocks_++);
  }

  void add_curve(const Curve& curve, const Panel& panel, std::vector<std::string>& plots) {
    const LegendEntry& style = legend_[entry_of_[curve.label]];
    std::string rows;
    std::string doubtful;
    bool broken = false;
    for (const Point& point : curve.points) {
      if (point.standing == Standing::diverged && fits_axis(point.x, panel.x)) {
        source_.script +=
            fmt::format("set label '' at first {}, graph {:.2f} front point {} {}\n", *point.x,
                        1 - 0.04 * crosses_at_[*point.x]++, diverged_mark, style.colour);
      }
      if (!fits_axis(point.x, panel.x) || !fits_axis(point.y, panel.y)) {
        broken = !rows.empty();
        continue;
      }
      const std::string row = fmt::format("{:.9g} {:.9g}\n", *point.x, *point.y);
      rows += (std::exchange(broken, false) ? "\n" : "") + row;
      if (point.standing != Standing::good) doubtful += row;
    }
    if (rows.empty()) return;
    const std::string heading =
        fmt::format("{}: {} | {}", curve.label, panel.x.label, panel.y.label);
    const std::string block = add_block(heading, rows);
    if (!style.line.empty()) plots.push_back(block + " with lines " + style.line);
    if (!style.mark.empty()) plots.push_back(block + " with points " + style.mark);
    if (!doubtful.empty()) {
      plots.push_back(add_block(heading + " (ringed)", doubtful) + " with points " + doubt_mark);
    }
  }

  std::string add_curves(const Panel& panel) {
    std::vector<double> xs;
    std::vector<double> ys;
    std::vector<std::string> plots;
    crosses_at_.clear();
    for (const Curve& curve : panel.curves) {
      for (const Point& point : curve.points) {
        if (fits_axis(point.x, panel.x)) xs.push_back(*point.x);
      }
      add_curve(curve, panel, plots);
    }
    for (const Panel& other : figure_->panels) {
      if (&other != &panel && !figure_->same_y_range) continue;
      for (const Curve& curve : other.curves) {
        for (const Point& point : curve.points) {
          if (fits_axis(point.y, panel.y)) ys.push_back(*point.y);
        }
      }
    }
    source_.script += scale_commands('x', panel.x.log, xs) + scale_commands('y', panel.y.log, ys);
    if (!plots.empty()) return fmt::format("{}", fmt::join(plots, ", \\\n  "));
    source_.script += "set label 'no values' at graph 0.5, graph 0.5 center\n";
    return "NaN";
  }

  std::string add_image(const Panel& panel, double right) {
    const Image& image = *panel.image;
    std::string rows;
    double size = 0;
    for (std::size_t j = 0; j < image.values.size(); ++j) {
      rows += image.values[j] ? fmt::format("{:.4g}", *image.values[j]) : "NaN";
      rows += (j + 1) % image.x.size() == 0 ? '\n' : ' ';
      size = std::max(size, std::abs(image.values[j].value_or(0)));
    }
    if (size == 0) size = 1;
    const auto spacing = [](const std::vector<double>& axis) {
      const double step = (axis.back() - axis.front()) / static_cast<double>(axis.size() - 1);
      return step > 0 ? step : 1;
    };
    const double dx = spacing(image.x);
    const double dy = spacing(image.y);
    source_.script += fmt::format(
        "set xrange [{:g}:{:g}]\nset yrange [{:g}:{:g}]\nset cbrange [{:g}:{:g}]\n"
        "set xtics autofreq\nset ytics autofreq\nunset grid\nset tics front\n"
        "set cbtics offset -0.6\nset colorbox user origin {} size {}\n",
        image.x.front() - dx / 2, image.x.back() + dx / 2, image.y.front() - dy / 2,
        image.y.back() + dy / 2, -size, size, screen(right + 6, plot_bottom_),
        screen(9, plot_height));
    const std::string heading =
        fmt::format("{}: a row for each {}, a column for each x", panel.title, panel.y.label);
    return fmt::format("{} matrix using ({:e} + {:e}*$1):({:e} + {:e}*$2):3 with image",
                       add_block(heading, rows), image.x.front(), dx, image.y.front(), dy);
  }

  void write_panel(std::size_t position) {
    const Panel& panel = figure_->panels[position];
    const double origin = panel_width_ * static_cast<double>(position);
    const double left = origin + (panel.image ? 56 : left_margin);
    const double right = origin + panel_width_ - (panel.image ? 58 : 16);
    source_.script += fmt::format(
        "\nset lmargin at screen {:.4f}\nset rmargin at screen {:.4f}\n"
        "set bmargin at screen {:.4f}\nset tmargin at screen {:.4f}\n",
        left / width_, right / width_, plot_bottom_ / height_,
        (plot_bottom_ + plot_height) / height_);
    write_label(panel.x.label, (left + right) / 2, plot_bottom_ - 34, "center");
    write_label(panel.y.label, origin + (panel.image ? 18 : 13), plot_bottom_ + plot_height / 2,
                "center rotate by 90");
    if (!panel.title.empty()) {
      write_label(panel.title, (left + right) / 2, plot_bottom_ + plot_height + 12, "center");
    }
    const std::string plots = panel.image ? add_image(panel, right) : add_curves(panel);
    source_.script += "plot " + plots + "\nunset label\nunset arrow\n";
  }

  const Figure* figure_;
  std::string stem_;
  double width_, height_, panel_width_, plot_bottom_;
  std::vector<std::string> title_;
  std::vector<LegendEntry> legend_;
  std::map<std::string, std::size_t> entry_of_;
  std::vector<PlacedEntry> placed_;
  FigureSource source_;
  int blocks_ = 0;
  std::map<double, int> crosses_at_;  ///< By x in the current panel, so that none hides another.
};

}  // namespace

FigureSource figure_source(const Figure& figure, const std::string& stem,
                           const std::string& format) {
  return ScriptWriter(figure, stem).write(format);
}

}  // namespace apint::present
