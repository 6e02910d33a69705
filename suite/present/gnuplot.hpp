#pragma once

#include <stdexcept>
#include <string>

#include "suite/present/figure.hpp"

namespace apint::present {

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
