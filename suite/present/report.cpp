#include "suite/present/report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <functional>

#include "suite/io/files.hpp"
#include "suite/io/markup.hpp"
#include "suite/present/result_figures.hpp"
#include "suite/present/result_tables.hpp"
#include "suite/present/summary.hpp"

namespace apint::present {
namespace {

Table provenance_table(const Provenance& provenance) {
  Table table{"provenance", "Provenance"};
  auto add = [&]<class Value>(std::string_view key, const Value& value, const auto&... /*rest*/) {
    std::vector<std::string> parts;
    if constexpr (std::is_same_v<Value, Named<std::string>>) {
      for (const auto& entry : value) parts.push_back(entry.first + " " + entry.second);
    } else if constexpr (requires { value.has_value(); }) {
      if (value) parts.push_back(fmt::to_string(*value));
    } else {
      parts.push_back(fmt::to_string(value));
    }
    table.add_row("key", std::string(key));
    table.put_text("value", fmt::format("{}", fmt::join(parts, ", ")));
  };
  Provenance::keys(provenance, add);
  return table;
}

/// The tables that stand for all results together.
std::vector<Table> overall_tables(const Report& report) {
  std::vector<Table> tables{headline_table(report.headlines), claims_table(report.claims, false)};
  std::erase_if(tables, [](const Table& table) { return table.rows.empty(); });
  return tables;
}

std::ptrdiff_t claims_on_papers(const ReportSection& section) {
  const Declarations& declared = section.experiment->declared;
  return declared.topic == Topic::paper ? std::ssize(declared.claims) : 0;
}

/// One table for each key, over all results. The order of the results decides that of the columns,
/// so it must not follow the page: those with more claims on papers come first, the rest as given.
std::vector<Table> tables_by_key(const Report& report) {
  std::vector<Table> merged = overall_tables(report);
  std::vector<std::reference_wrapper<const ReportSection>> sections(report.sections.begin(),
                                                                    report.sections.end());
  std::ranges::sort(sections, {}, [](const ReportSection& section) {
    return std::pair(-claims_on_papers(section), section.experiment);
  });
  for (const ReportSection& section : sections) {
    for (const Table& table : section.tables) {
      auto all = std::ranges::find(merged, table.key, &Table::key);
      if (all == merged.end()) all = merged.insert(all, {table.key, ""});
      for (const auto& row : table.rows) {
        all->add_row("experiment", section.experiment->name);
        for (std::size_t j = 0; j < row.size(); ++j) all->put(table.columns[j], row[j]);
        put_origin(*all, section.experiment->provenance);
      }
    }
  }
  return merged;
}

/// `heading` has places for the name, the origin and the description of a result.
std::string all_tables(const Report& report, const char* heading, const auto& text_in,
                       const auto& table_in) {
  std::string out;
  for (const Table& table : overall_tables(report)) out += table_in(table);
  for (const ReportSection& section : report.sections) {
    const Experiment& experiment = *section.experiment;
    out += fmt::format(fmt::runtime(heading), text_in(experiment.name),
                       text_in(origin_text(experiment.provenance)),
                       text_in(experiment.settings.description));
    for (const Table& table : section.tables) out += table_in(table);
  }
  return out;
}

constexpr const char* latex_preamble = R"(\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage[utf8]{inputenc}
\usepackage{textcomp,array,booktabs,longtable}
\usepackage[a4paper,landscape,margin=15mm]{geometry}
\setlength{\parindent}{0pt}
\setlength{\LTcapwidth}{\textwidth}
\begin{document}
\footnotesize
)";

/// Results on papers come first: in the order of their papers, and those with more claims first.
void sort_sections(Report& report) {
  const std::vector<std::string> papers = papers_of(report.claims);
  std::ranges::stable_sort(report.sections, {}, [&](const ReportSection& section) {
    const std::ptrdiff_t count = claims_on_papers(section);
    const auto& claims = section.experiment->declared.claims;
    return std::pair(count > 0 ? std::ranges::find(papers, claims.front().paper) : papers.end(),
                     -count);
  });
}

DrawnFigure drawn(const Figure& figure) {
  const std::string stem = file_stem(figure.name);
  return {figure.name, figure.title.empty() ? figure.name : figure.title, figure.caption,
          figure.panels.size() > 1, draw_figure(figure_source(figure, stem, "svg"), stem, "svg")};
}

}  // namespace

Report make_report(const Experiments& experiments) {
  Report report{judge_claims(experiments), headline_groups(experiments)};
  for (const Experiment& experiment : experiments) {
    ReportSection& section =
        report.sections.emplace_back(ReportSection{&experiment, result_tables(experiment)});
    section.tables.insert(section.tables.begin(), summary_table(experiment));
    section.tables.push_back(provenance_table(experiment.provenance));
    std::erase_if(section.tables, [](const Table& table) { return table.rows.empty(); });
  }
  try {
    const auto figures = figures_of(experiments);
    for (std::size_t j = 0; j < figures.size(); ++j) {
      std::ranges::transform(figures[j], std::back_inserter(report.sections[j].figures), drawn);
    }
  } catch (const GnuplotMissing& error) {
    report.missing_figures = error.what();
  }
  sort_sections(report);
  return report;
}

std::string terminal_headline(const Report& report) {
  return terminal_headlines(report.headlines) + terminal_text(verdict_counts(report.claims));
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
  write("tables/tables.md", "# apint results\n\n" + all_tables(report, "## {}\n\nRun on {}. {}\n\n",
                                                               markdown_text, markdown_table));
  write("tables/tables.tex",
        latex_preamble +
            all_tables(report, "\\clearpage\n\\section*{{{}}}\nRun on {}. {}\n\n", latex_text,
                       latex_table) +
            "\\end{document}\n");
  for (const Table& table : tables_by_key(report)) {
    write("tables/" + table.key + ".csv", csv_table(table));
  }
  return paths;
}

}  // namespace apint::present
