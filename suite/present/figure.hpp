#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "suite/declarations/declarations.hpp"
#include "suite/present/point.hpp"

namespace apint::present {

/// A background curve is drawn in faint grey, as context for the others.
enum class Stroke { marked_line, line, marks, hollow_marks, guide, background };

/// A point without a y breaks the line. Curves of one label, in any panels, share their style and
/// their entry in the legend.
struct Curve {
  std::string label;
  std::vector<Point> points{};
  Stroke stroke = Stroke::marked_line;
  std::string remark{};  ///< Follows the label, in place of a count of diverged points.
  std::string family{};  ///< Curves that name the same one share a colour and a shape.
};

using declarations::Axis;

/// Values on an even grid, x running fastest.
struct Image {
  std::vector<double> x{}, y{}, values{};
};

struct Panel {
  Axis x, y;
  std::vector<Curve> curves{};
  std::optional<Image> image{};
  std::string title{};
};

/// What a figure shows, apart from how it is drawn. All text in it is plain.
struct Figure {
  std::string name;  ///< Different for each figure of a result.
  std::string title{};
  std::string setting{};        ///< Under the title: the equation, ε, the interval, the average.
  std::string caption{};        ///< Under the figure, in a report.
  std::vector<Panel> panels{};  ///< Side by side.
  std::string origin{};         ///< Under the setting: the machine and the date.
};

/// A gnuplot script that reads `<stem>.dat` and writes `<stem>.<format>`, and that data.
struct FigureSource {
  std::string script{}, data{};
};

/// `format` is "svg", "pdf" or "png".
FigureSource figure_source(const Figure& figure, const std::string& stem,
                           const std::string& format);

/// gnuplot is not on the PATH. The message says what to install.
class GnuplotMissing : public std::runtime_error {
 public:
  GnuplotMissing();
};

/// Runs gnuplot, without a shell and in a scratch folder, and returns the picture's bytes.
/// Throws GnuplotMissing, or std::runtime_error with what gnuplot said.
std::string draw_figure(const FigureSource& source, const std::string& stem,
                        const std::string& format);

}  // namespace apint::present
