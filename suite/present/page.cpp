#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "suite/present/report.hpp"

namespace apint::present {
namespace {

constexpr const char* page_head = R"(<!DOCTYPE html>
<html lang=en>
<head>
<meta charset=utf-8>
<meta name=viewport content="width=device-width, initial-scale=1">
<meta http-equiv=Content-Security-Policy
  content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>apint report</title>
<style>
body { font: 16px/1.45 system-ui, sans-serif; color: #1b1f23; background: #fff;
  max-width: 72rem; margin: 0 auto; padding: 1rem 1.2rem 4rem; overflow-wrap: break-word; }
h2 { margin: 2.6rem 0 .4rem; padding-top: .8rem; border-top: 2px solid #1b1f23; }
h3 { font-size: 1rem; margin: 1.6rem 0 .4rem; }
a { color: #005a8f; }
p { max-width: 52rem; }
nav ul { columns: 19rem; padding: 0; list-style: none; }
.note, figcaption, small { color: #50575e; font-size: .85rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .875rem; font-variant-numeric: tabular-nums; }
th, td { padding: .3rem .6rem; text-align: left; vertical-align: top; }
th { border-bottom: 1px solid #1b1f23; vertical-align: bottom; }
tbody tr:nth-child(even) { background: #f4f6f8; }
.scroll td:first-child { min-width: 7rem; }
.n { text-align: right; }
td.n { white-space: nowrap; }
.figures { display: flex; flex-wrap: wrap; gap: 1.5rem 2rem; margin: 1.2rem 0; }
figure { margin: 0; width: 33rem; max-width: 100%; }
figure.wide { width: 52rem; }
img { width: 100%; display: block; }
summary { cursor: pointer; font-weight: 600; margin: .8rem 0; }
.claims { width: 100%; }
.claims small { display: block; }
.verdict { display: inline-block; padding: .05rem .5rem; border-left: 4px solid; font-weight: 600; }
.v0 { background: #dcf2e8; border-color: #009e73; }
.v1 { background: #fdf0d0; border-color: #e69f00; }
.v2 { background: #fbe0d0; border-color: #b34700; }
.v3 { background: #e9ebed; border-color: #80868b; }
@media (max-width: 46rem) {
  .claims thead { display: none; }
  .claims, .claims tbody, .claims tr, .claims td { display: block; }
  .claims td.n { display: inline-block; }
  .claims td.n:empty { display: none; }
  .claims td.n::before { content: attr(data-label) " "; color: #50575e; }
}
</style>
</head>
<body>
<h1>apint report</h1>
)";

/// As an image, so that the pictures share no names with each other or with the page.
std::string svg_address(const std::string& svg) {
  std::string address = "data:image/svg+xml,";
  for (const char c : svg) {
    const auto code = static_cast<unsigned char>(c);
    if (c == '\n' || c == '\t') {
      if (address.back() != ' ') address += ' ';
    } else if (code < 0x20 || code >= 0x7F || c == '%' || c == '#' || c == '"' || c == '&' ||
               c == '<' || c == '>') {
      address += fmt::format("%{:02X}", code);
    } else {
      address += c;
    }
  }
  return address;
}

std::string verdict_badge(Verdict verdict, const std::string& prefix) {
  return fmt::format("<span class=\"verdict v{}\">{}{}</span>", static_cast<int>(verdict), prefix,
                     verdict_text(verdict));
}

std::string claim_row(const JudgedClaim& judged) {
  const Json& claim = judged.claim;
  std::string row =
      fmt::format("<tr><td>{}<small>{}; experiment {}. Tolerance: {}</small>",
                  html_text(text_at(claim, "text")), html_text(text_at(claim, "where")),
                  html_text(judged.experiment), html_text(text_at(claim, "reason")));
  if (claim.contains("assumption")) {
    row += "<small>Assumption: " + html_text(text_at(claim, "assumption")) + "</small>";
  }
  row += "</td>";
  const auto add = [&](const char* label, const Cell& cell) {
    row += fmt::format("<td class=n data-label=\"{}\">{}{}</td>", label, html_text(cell.text),
                       cell.below_accuracy ? "<small>below the reference's accuracy</small>" : "");
  };
  add("stated", {short_number(number_at(claim, "value"))});
  add("accepted", {accepted_range(claim)});
  add("observed", judged.observed);
  add("under the assumption", judged.assumed);
  return row + "<td>" + verdict_badge(judged.verdict, "") + "</td></tr>\n";
}

std::string claims_html(const Report& report) {
  if (report.claims.empty()) return {};
  std::array<int, 4> counts{};
  std::array<std::string, 2> rows;  // Judged, and not run.
  for (const JudgedClaim& judged : report.claims) {
    ++counts[static_cast<std::size_t>(judged.verdict)];
    rows[judged.verdict == Verdict::not_run] += claim_row(judged);
  }
  std::string out = "<h2 id=claims>Claims</h2>\n<p>";
  for (std::size_t j = 0; j < counts.size(); ++j) {
    if (counts[j] == 0) continue;
    out += verdict_badge(static_cast<Verdict>(j), fmt::format("{} ", counts[j])) + '\n';
  }
  out +=
      "</p>\n<p class=note>The bundled claims are those of Haut and Wingate, arXiv:1303.6615. An "
      "observed value comes from the results as they are, with measured costs where costs matter. "
      "Beside it stands the value under an assumption that the paper makes, if there is one.</p>\n";
  const auto table = [](const std::string& body) {
    return "<table class=claims><thead><tr><th>claim</th><th class=n>stated</th>"
           "<th class=n>accepted</th><th class=n>observed</th><th class=n>under the assumption</th>"
           "<th>verdict</th></tr></thead><tbody>\n" +
           body + "</tbody></table>\n";
  };
  if (!rows[0].empty()) out += table(rows[0]);
  if (!rows[1].empty()) {
    out += "<details><summary>Claims that these results do not decide</summary>\n" +
           table(rows[1]) + "</details>\n";
  }
  return out;
}

std::string section_html(const ReportSection& section, std::size_t position, bool tables_open) {
  std::string out = fmt::format(
      "<h2 id=result-{}>{}</h2>\n<p>{}</p>\n<p class=note>Run on {}.</p>\n<div class=figures>\n",
      position, html_text(section.name), html_text(section.description), html_text(section.date));
  for (const DrawnFigure& figure : section.figures) {
    out += fmt::format(
        "<figure{}><img alt=\"{}\" src=\"{}\">\n"
        "<figcaption>{}</figcaption></figure>\n",
        figure.wide ? " class=wide" : "", html_text(figure.title), svg_address(figure.svg),
        html_text(figure.caption));
  }
  out += fmt::format("</div>\n<details{}><summary>Tables and provenance</summary>\n",
                     tables_open ? " open" : "");
  for (const Table& table : section.tables) out += html_table(table);
  return out + "</details>\n";
}

}  // namespace

std::string report_page(const Report& report) {
  std::string out = page_head;
  if (!report.missing_figures.empty()) {
    out += "<p>This report has tables only: " + html_text(report.missing_figures) + ".</p>\n";
  }
  out += "<nav><ul>\n";
  if (!report.claims.empty()) out += "<li><a href=\"#claims\">Claims</a></li>\n";
  for (std::size_t j = 0; j < report.sections.size(); ++j) {
    const ReportSection& section = report.sections[j];
    out += fmt::format("<li><a href=\"#result-{}\">{}</a> <small>{}</small></li>\n", j,
                       html_text(section.name),
                       html_text(section.date.substr(0, section.date.find('T'))));
  }
  out += "</ul></nav>\n" + claims_html(report);
  for (std::size_t j = 0; j < report.sections.size(); ++j) {
    const ReportSection& section = report.sections[j];
    out += section_html(section, j, report.sections.size() <= 3 || section.figures.empty());
  }
  return out + "</body>\n</html>\n";
}

}  // namespace apint::present
