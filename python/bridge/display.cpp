#include "python/bridge/bridge.hpp"
#include "suite/io/json.hpp"
#include "suite/io/markup.hpp"
#include "suite/present/report.hpp"
#include "suite/present/summary.hpp"
#include "suite/result/file.hpp"

namespace apint::bridge {

std::string summary(const std::string& result) {
  return present::terminal_summary(result_from(Json::parse(result), "result"));
}

Display display(const std::string& result) {
  present::Experiments experiments;
  experiments.emplace_back(result_from(Json::parse(result), "result"));
  const present::Report report = present::make_report(experiments);
  Display shown;
  for (const present::ReportSection& section : report.sections) {
    for (const present::Table& table : section.tables) {
      shown.first.push_back(present::html_table(table));
    }
    for (const present::DrawnFigure& figure : section.figures) {
      shown.second.emplace_back(figure.svg, figure.caption);
    }
  }
  return shown;
}

std::string net_text(double net, std::size_t samples,
                     const std::optional<std::array<double, 2>>& interval) {
  return present::sampled_cell(net, {samples, interval}).text;
}

}  // namespace apint::bridge
