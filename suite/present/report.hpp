#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/io/result_file.hpp"
#include "suite/present/claims.hpp"
#include "suite/present/figure.hpp"

namespace apint::present {

struct DrawnFigure {
  std::string title, caption;
  bool wide;
  std::string svg;
};

/// What a report says about one result.
struct ReportSection {
  std::string name, description, date;
  std::vector<DrawnFigure> figures{};
  std::vector<Table> tables{};
};

struct Report {
  std::vector<JudgedClaim> claims;
  std::vector<ReportSection> sections;
  std::string missing_figures;  ///< Why there are none; empty if they were drawn.
};

/// `expected` holds descriptors. The claims of those without a result are listed as not run.
Report make_report(const std::vector<ResultFile>& results, const std::vector<Json>& expected);

/// One page that needs no other file.
std::string report_page(const Report& report);

/// Writes the page, and the tables in each format. Returns the paths.
std::vector<std::filesystem::path> write_report(const Report& report,
                                                const std::filesystem::path& folder);

}  // namespace apint::present
