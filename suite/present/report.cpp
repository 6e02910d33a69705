#include "suite/present/report.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "suite/io/files.hpp"
#include "suite/present/declarations.hpp"
#include "suite/present/figures.hpp"
#include "suite/present/gnuplot.hpp"
#include "suite/present/tables.hpp"

namespace apint::present {
namespace {

std::string provenance_text(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (!value.is_object()) return value.dump();
  std::vector<std::string> parts;
  for (const auto& entry : value.items()) {
    parts.push_back(entry.key() + " " + provenance_text(entry.value()));
  }
  return fmt::format("{}", fmt::join(parts, ", "));
}

Table provenance_table(const Json& result) {
  Table table{"provenance", "Provenance", "", {{"key", "key", false}, {"value", "value", false}}};
  for (const auto& entry : at(result, "provenance").items()) {
    table.rows.push_back({{entry.key()}, {provenance_text(entry.value())}});
  }
  return table;
}

Table remarks_table(const Json& result) {
  Table table{"remarks",
              "Warnings and notes",
              "",
              {{"run", "run", false}, {"kind", "kind", false}, {"text", "text", false}}};
  for (const Json& run : at(result, "runs")) {
    for (const std::string kind : {"warning", "note"}) {
      for (const Json& text : at(run, kind + "s")) {
        table.rows.push_back({{text_at(run, "name")}, {kind}, {text_at(text, "")}});
      }
    }
  }
  return table;
}

/// Adds the rows of `table` to `all`, matching columns by key.
void append_rows(const Table& table, const std::string& experiment, Table& all) {
  if (all.columns.empty()) all.columns.push_back({"experiment", "", false});
  std::vector<std::size_t> positions;
  for (const Column& column : table.columns) {
    const auto known = std::find_if(all.columns.begin(), all.columns.end(),
                                    [&](const Column& other) { return other.key == column.key; });
    positions.push_back(static_cast<std::size_t>(known - all.columns.begin()));
    if (known == all.columns.end()) all.columns.push_back(column);
  }
  for (const auto& row : table.rows) {
    all.rows.emplace_back(all.columns.size());
    all.rows.back()[0] = {experiment};
    for (std::size_t j = 0; j < row.size(); ++j) all.rows.back()[positions[j]] = row[j];
  }
}

/// One table for each key, over all results.
std::vector<Table> tables_by_key(const Report& report) {
  std::vector<Table> merged;
  if (!report.claims.empty()) merged.push_back(claims_table(report.claims, false));
  for (const ReportSection& section : report.sections) {
    for (const Table& table : section.tables) {
      auto all = std::find_if(merged.begin(), merged.end(),
                              [&](const Table& other) { return other.key == table.key; });
      if (all == merged.end()) all = merged.insert(all, {table.key, ""});
      append_rows(table, section.name, *all);
    }
  }
  for (Table& table : merged) {
    for (auto& row : table.rows) row.resize(table.columns.size());
  }
  return merged;
}

std::string report_markdown(const Report& report) {
  std::string out = "# apint results\n\n";
  if (!report.claims.empty())
    out += "## Verdicts\n\n" + markdown_table(claims_table(report.claims, false));
  for (const ReportSection& section : report.sections) {
    out += fmt::format("## {}\n\nRun on {}. {}\n\n", markdown_text(section.name),
                       markdown_text(section.date), markdown_text(section.description));
    for (const Table& table : section.tables) out += markdown_table(table);
  }
  return out;
}

std::string report_latex(const Report& report) {
  std::string out = R"(\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{textcomp,array,booktabs,longtable}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\LTcapwidth}{\textwidth}
\begin{document}
\footnotesize
)";
  if (!report.claims.empty()) out += latex_table(claims_table(report.claims, false));
  for (const ReportSection& section : report.sections) {
    out += fmt::format("\\clearpage\n\\section*{{{}}}\nRun on {}. {}\n\n", latex_text(section.name),
                       latex_text(section.date), latex_text(section.description));
    for (const Table& table : section.tables) out += latex_table(table);
  }
  return out + "\\end{document}\n";
}

ReportSection report_section(const ResultFile& result, std::string& missing_figures) {
  const Json& json = result.json;
  ReportSection section{text_at(json, "name"), text_at(json, "descriptor.description"),
                        provenance_text(at(json, "provenance.date"))};
  section.tables = result_tables(json);
  section.tables.push_back(remarks_table(json));
  section.tables.push_back(provenance_table(json));
  std::erase_if(section.tables, [](const Table& table) { return table.rows.empty(); });
  try {
    for (const Figure& figure : result_figures(result)) {
      const std::string stem = file_stem(figure.name);
      section.figures.push_back({figure.title.empty() ? figure.name : figure.title, figure.caption,
                                 figure.panels.size() > 1,
                                 draw_figure(figure_source(figure, stem, "svg"), stem, "svg")});
    }
  } catch (const GnuplotMissing& error) {
    missing_figures = error.what();
  }
  return section;
}

}  // namespace

Report make_report(const std::vector<ResultFile>& results, const std::vector<Json>& expected) {
  Report report;
  std::vector<const Json*> all;
  all.reserve(results.size());
  for (const ResultFile& result : results) all.push_back(&result.json);
  const auto judge_all = [&](const Json& descriptor, const std::string& name,
                             const std::string& source) {
    const Json declared = declarations_of(descriptor, source);
    for (const Json& claim : at(declared, "claims")) {
      report.claims.push_back(judge_claim(claim, name, all));
    }
  };
  for (const ResultFile& result : results) {
    judge_all(at(result.json, "descriptor"), text_at(result.json, "name"), result.source);
    report.sections.push_back(report_section(result, report.missing_figures));
  }
  for (const Json& descriptor : expected) {
    const std::string name = text_at(descriptor, "name");
    const auto is_its = [&](const Json* result) { return text_at(*result, "name") == name; };
    if (std::none_of(all.begin(), all.end(), is_its)) judge_all(descriptor, name, name);
  }
  return report;
}

std::vector<std::filesystem::path> write_report(const Report& report,
                                                const std::filesystem::path& folder) {
  require_writable_folder(folder / "tables");
  std::vector<std::filesystem::path> paths;
  const auto write = [&](const std::string& name, const std::string& content) {
    paths.push_back(folder / name);
    write_file(paths.back(), content);
  };
  write("report.html", report_page(report));
  write("tables/tables.md", report_markdown(report));
  write("tables/tables.tex", report_latex(report));
  for (const Table& table : tables_by_key(report)) {
    write("tables/" + table.key + ".csv", csv_table(table));
  }
  return paths;
}

}  // namespace apint::present
