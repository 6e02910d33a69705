#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/present/claims.hpp"
#include "suite/present/headline.hpp"

namespace apint::present {

struct DrawnFigure {
  std::string name, title, caption;
  bool wide;
  std::string svg;
};

/// What a report says about one result.
struct ReportSection {
  const Experiment* experiment;
  std::vector<Table> tables;
  std::vector<DrawnFigure> figures{};
};

struct Report {
  std::vector<JudgedClaim> claims;
  std::vector<HeadlineGroup> headlines;
  std::vector<ReportSection> sections{};
  std::string missing_figures{};  ///< Why there are none; empty if they were drawn.
};

/// It points into `experiments`.
Report make_report(const Experiments& experiments);

/// One page that needs no other file.
std::string report_page(const Report& report);

/// What `apint report` prints: the headline table and the count of verdicts.
std::string terminal_headline(const Report& report);

/// Writes the page, and the tables in each format. Returns the paths, the page's first.
std::vector<std::filesystem::path> write_report(const Report& report,
                                                const std::filesystem::path& folder);

}  // namespace apint::present
