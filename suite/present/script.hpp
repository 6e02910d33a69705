#pragma once

#include <string>

#include "suite/present/figure.hpp"

namespace apint::present {

/// A gnuplot script that reads `<stem>.dat` and writes `<stem>.<format>`, and that data.
struct FigureSource {
  std::string script, data;
};

/// `format` is "svg", "pdf" or "png".
FigureSource figure_source(const Figure& figure, const std::string& stem,
                           const std::string& format);

}  // namespace apint::present
