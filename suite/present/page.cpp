#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "suite/present/markup.hpp"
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
.v1 { background: #d9ecf8; border-color: #0072b2; }
.v2 { background: #fdf0d0; border-color: #e69f00; }
.v3 { background: #fbe0d0; border-color: #b34700; }
.v4 { background: #e9ebed; border-color: #80868b; }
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
  const Claim& claim = *judged.claim;
  std::string row = fmt::format("<tr><td>{}<small>{}; experiment {}. Tolerance: {}{}</small></td>",
                                html_text(claim.text), html_text(claim.where),
                                html_text(judged.experiment->name), html_text(claim.reason),
                                claim.assumed ? " Assumption: " + html_text(claim.assumption) : "");
  const auto add = [&](const char* label, const Cell& cell, bool is_observed) {
    std::string remark = cell.mark == Mark::below_accuracy ? "below the reference's accuracy" : "";
    if (is_observed && cell.value && !shown(judged.error).empty())
      remark = error_phrase(judged.error);
    row += fmt::format("<td class=n data-label=\"{}\">{}{}</td>", label, html_text(shown(cell)),
                       remark.empty() ? "" : "<small>" + remark + "</small>");
  };
  add("stated", judged.stated, false);
  add("accepted", judged.accepted, false);
  add("observed", judged.observed, true);
  add("under the assumption", judged.assumed, true);
  return row + "<td>" + verdict_badge(judged.verdict, "") + "</td></tr>\n";
}

std::string claims_html(const Report& report) {
  if (report.claims.empty()) return {};
  std::string out =
      "<h2 id=claims>Claims</h2>\n<table class=claims><thead><tr><th>claim</th><th "
      "class=n>stated</th>"
      "<th class=n>accepted</th><th class=n>observed</th><th class=n>under the assumption</th>"
      "<th>verdict</th></tr></thead><tbody>\n";
  for (const JudgedClaim& judged : report.claims) out += claim_row(judged);
  return out + "</tbody></table>\n";
}

std::string section_html(const ReportSection& section, bool tables_open) {
  const Experiment& experiment = *section.experiment;
  std::string out =
      fmt::format("<h2>{}</h2>\n<p>{}</p>\n<div class=figures>\n", html_text(experiment.name),
                  html_text(experiment.settings.description));
  for (const DrawnFigure& figure : section.figures) {
    out +=
        fmt::format("<figure{}><img alt=\"{}\" src=\"{}\">\n<figcaption>{}</figcaption></figure>\n",
                    figure.wide ? " class=wide" : "", html_text(figure.title),
                    svg_address(figure.svg), html_text(figure.caption));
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
  out += claims_html(report);
  for (const ReportSection& section : report.sections) {
    out += section_html(section, report.sections.size() <= 3 || section.figures.empty());
  }
  return out + "</body>\n</html>\n";
}

}  // namespace apint::present
