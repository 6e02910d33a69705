#pragma once

/// The parts of the report's page.

#include <string>

#include "suite/present/report.hpp"

namespace apint::present {

/// The page up to its first heading, with its style.
extern const char* const page_head;

std::string figure_html(const DrawnFigure& figure);
std::string verdict_badge(Verdict verdict, const std::string& prefix);

/// The figure that the summary shows; null if there is none.
const DrawnFigure* main_figure(const Report& report);
/// The first screen: the speedup, the verdicts and the main figure.
std::string summary_html(const Report& report);

}  // namespace apint::present
