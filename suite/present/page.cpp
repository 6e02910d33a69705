#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "suite/present/html.hpp"
#include "suite/present/markup.hpp"

namespace apint::present {
namespace {

/// Of a longer table the page shows the start alone.
constexpr std::size_t most_rows = 40;

struct Part {
  Topic topic;
  const char *name, *question;
};
constexpr std::array<Part, 4> parts{
    {{Topic::paper, "paper", "Does the paper reproduce?"},
     {Topic::integrators, "integrators", "How do the integrators compare?"},
     {Topic::speedup, "speedup", "How much faster is it?"},
     {Topic::equations, "equations", "What about other equations?"}}};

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

/// The claims of one topic, by paper, with the worst verdicts first.
std::string claims_html(std::vector<JudgedClaim> claims, Topic topic) {
  std::erase_if(claims, [&](const JudgedClaim& judged) {
    return judged.experiment->declared.topic != topic;
  });
  std::ranges::stable_sort(claims, std::greater(), &JudgedClaim::verdict);
  std::string out;
  for (const std::string& paper : papers_of(claims)) {
    out += fmt::format(
        "<details{}><summary>{}, one by one</summary>\n<table "
        "class=claims><thead><tr><th>claim</th>"
        "<th class=n>stated</th><th class=n>accepted</th><th class=n>observed</th>"
        "<th class=n>under the assumption</th><th>verdict</th></tr></thead><tbody>\n",
        claims.size() <= 10 ? " open" : "", html_text(claims_heading(paper)));
    for (const JudgedClaim& judged : claims) {
      if (judged.claim->paper == paper) out += claim_row(judged);
    }
    out += "</tbody></table></details>\n";
  }
  return out;
}

std::string section_html(const ReportSection& section, const DrawnFigure* shown_above,
                         bool tables_open) {
  const Experiment& experiment = *section.experiment;
  std::string out =
      fmt::format("<h3>{}</h3>\n<p>{}</p>\n<div class=figures>\n", html_text(experiment.name),
                  html_text(experiment.settings.description));
  for (const DrawnFigure& figure : section.figures) {
    if (&figure != shown_above) out += figure_html(figure);
  }
  out += fmt::format("</div>\n<details{}><summary>Tables, warnings and provenance</summary>\n",
                     tables_open ? " open" : "");
  for (Table table : section.tables) {
    if (table.rows.size() > most_rows) {
      table.title += fmt::format(" (the first {} of {} rows; all are in tables/{}.csv)",
                                 most_rows / 2, table.rows.size(), table.key);
      table.rows.resize(most_rows / 2);
    }
    out += html_table(table);
  }
  return out + "</details>\n";
}

}  // namespace

std::string verdict_badge(Verdict verdict, const std::string& prefix) {
  return fmt::format("<span class=\"verdict v{}\">{}{}</span>", static_cast<int>(verdict), prefix,
                     verdict_text(verdict));
}

std::string figure_html(const DrawnFigure& figure) {
  return fmt::format(
      "<figure{}><img alt=\"{}\" src=\"{}\">\n<figcaption>{}</figcaption></figure>\n",
      figure.wide ? " class=wide" : "", html_text(figure.title), svg_address(figure.svg),
      html_text(figure.caption));
}

std::string report_page(const Report& report) {
  std::string links;
  std::string body;
  for (const Part& part : parts) {
    std::string sections;
    std::size_t count = 0;
    for (const ReportSection& section : report.sections) {
      if (section.experiment->declared.topic != part.topic) continue;
      sections += section_html(section, main_figure(report),
                               report.sections.size() <= 3 || !report.missing_figures.empty());
      ++count;
    }
    if (count > 0 && count < report.sections.size()) {
      links += fmt::format("<a href=\"#{0}\">{0}</a>\n", part.name);
      body += fmt::format("<h2 id={}>{}</h2>\n", part.name, part.question);
    }
    body += claims_html(report.claims, part.topic) + sections;
  }
  return fmt::format("{}<header><h1>apint report</h1>\n{}</header>\n{}{}{}</body>\n</html>\n",
                     page_head, links, summary_html(report),
                     report.contests.empty() ? "" : html_table(headline_table(report.contests)),
                     body);
}

}  // namespace apint::present
