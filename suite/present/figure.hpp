#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "suite/present/query.hpp"

namespace apint::present {

enum class Stroke { marked_line, line, marks, guide };

/// A point without a y breaks the line. Curves of one label, in any panels, share their style and
/// their entry in the legend.
struct Curve {
  std::string label;
  std::vector<Point> points{};
  Stroke stroke = Stroke::marked_line;
  std::string remark{};  ///< Follows the label, in place of a count of diverged points.
};

struct Axis {
  std::string label;
  bool log = false;
};

/// Values on an even grid, x running fastest.
struct Image {
  std::vector<double> x, y;
  std::vector<std::optional<double>> values;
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
  std::string title;
  std::string caption;
  std::vector<Panel> panels{};  ///< Side by side.
  bool same_y_range = false;
};

}  // namespace apint::present
