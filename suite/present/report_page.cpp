#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>

#include "suite/io/markup.hpp"
#include "suite/present/report.hpp"
#include "suite/present/report_style.hpp"

namespace apint::present {
namespace {

/// Of a longer table the page shows the start alone.
constexpr std::size_t most_rows = 24;
constexpr std::size_t most_subjects = 6;

struct Part {
  Topic topic;
  const char *name, *question;
};
constexpr std::array<Part, 4> page_parts{
    {{Topic::paper, "paper", "Does the paper reproduce?"},
     {Topic::integrators, "integrators", "How do the integrators compare?"},
     {Topic::speedup, "speedup", "How much faster is it?"},
     {Topic::equations, "equations", "What about other equations?"}}};

/// Half of what gnuplot writes is empty groups, and attributes that say the default.
std::string without_padding(std::string_view svg) {
  constexpr std::string_view defaults = R"( stroke-linecap="butt" stroke-linejoin="miter")";
  constexpr std::string_view empty_end = ">\n</g>\n";
  std::string out;
  for (std::size_t found = 0; (found = svg.find(defaults)) != std::string_view::npos;) {
    out += svg.substr(0, found);
    svg.remove_prefix(found + defaults.size());
    // A label may hold the same words. They are attributes only inside a group's tag.
    if (out.compare(out.rfind('<'), 3, "<g ") != 0) out += defaults;
    if (!svg.starts_with(empty_end)) continue;
    out.erase(out.rfind('<'));
    svg.remove_prefix(empty_end.size());
  }
  return out.append(svg);
}

/// As an image, so that the pictures share no names with each other or with the page.
std::string svg_address(const std::string& svg) {
  std::string address = "data:image/svg+xml,";
  bool in_tag = false;
  for (const char c : svg) {
    in_tag = c == '<' || (in_tag && c != '>');
    const auto code = static_cast<unsigned char>(c);
    if (c == '\n' || c == '\t') {
      if (address.back() != ' ') address += ' ';
    } else if (in_tag && c == '"') {
      address += '\'';
    } else if (code < 0x20 || code >= 0x7F || c == '%' || c == '#' || c == '"' || c == '&') {
      address += fmt::format("%{:02X}", code);
    } else {
      address += c;
    }
  }
  return address;
}

std::string verdict_badge(ClaimVerdict verdict, const std::string& prefix) {
  return fmt::format("<span class=\"verdict v{}\">{}{}</span>", static_cast<int>(verdict), prefix,
                     verdict_text(verdict));
}

std::string figure_html(const DrawnFigure& figure) {
  return fmt::format(
      "<figure{}><img alt=\"{}\" src=\"{}\">\n<figcaption>{}</figcaption></figure>\n",
      figure.wide ? " class=wide" : "", html_text(figure.title),
      svg_address(without_padding(figure.svg)), html_text(figure.caption));
}

// The first screen.

std::string tile(const Headline& line, const std::string& number, const std::string& meaning) {
  return fmt::format("<div><b>{}×</b>{}<small>{}; {}</small><small>{}</small></div>\n", number,
                     meaning, error_phrase(quoted_error(line.run())), line.method(),
                     html_text(origin_text(line.experiment->provenance)));
}

std::string net_tile(const Headline& line) {
  const Net& net = *line.net;
  const std::string meaning =
      fmt::format("net speedup, {}; efficiency {}", how_found(net), shown(efficiency_cell(net)));
  if (!net.sampling) return tile(line, shown(net_cell(net)), meaning);
  return tile(line, sampled_number(net.speedup, *net.sampling),
              fmt::format("{}; {}{}", meaning, net.sampling->interval ? "90% interval " : "",
                          sampling_text(net.speedup, *net.sampling)));
}

/// The first measured speedup, the first on a cluster, and the paper's formula.
std::string speedup_html(const HeadlineGroup& leading) {
  const Headline& first = leading.front();
  std::string out = "<div class=tiles>" + net_tile(first);
  const auto cluster = std::ranges::find_if(
      leading, [](const Headline& line) { return !line.is(Net::Kind::measured); });
  if (cluster != leading.end() && cluster != leading.begin()) out += net_tile(*cluster);
  const auto paper = std::ranges::find(
      leading, Topic::paper, [](const Headline& line) { return line.experiment->declared.topic; });
  const Headline& modelled = paper == leading.end() ? first : *paper;
  if (const Number formula = modelled.run().speedup.paper_model) {
    out += tile(modelled, shown(number_cell(formula)),
                fmt::format("by the paper's formula, modelled on {} ranks", modelled.run().slices));
  }
  return out + fmt::format(
                   "</div>\n<p class=note>For {}. Net is over the fastest serial method that is as "
                   "accurate, with set-up; below 1, serial is faster.</p>\n",
                   html_text(problem_text(*first.experiment, {first.entry}, true)));
}

/// What the claims `some` are about, the commonest subject first, with their share of `all`.
std::string subjects_text(const std::vector<const Claim*>& some,
                          const std::vector<const Claim*>& all) {
  const auto count = [](const auto& claims, const std::string& subject) {
    return std::ranges::count(claims, subject, &Claim::subject);
  };
  std::vector<std::string> subjects;
  for (const Claim* claim : some) {
    if (std::ranges::count(subjects, claim->subject) == 0) subjects.push_back(claim->subject);
  }
  std::ranges::stable_sort(subjects, std::greater(),
                           [&](const std::string& subject) { return count(some, subject); });
  for (std::string& subject : subjects) {
    if (count(all, subject) > 1)
      subject += fmt::format(" ({} of {})", count(some, subject), count(all, subject));
  }
  if (subjects.size() > most_subjects) {
    subjects.resize(most_subjects);
    subjects.back() = "and others";
  }
  return fmt::format("{}", fmt::join(subjects, "; "));
}

std::string verdicts_html(const std::vector<JudgedClaim>& claims) {
  std::string out;
  for (const std::string& paper : papers_of(claims)) {
    std::vector<const Claim*> all;
    std::map<ClaimVerdict, std::vector<const Claim*>> by_verdict;
    for (const JudgedClaim& judged : claims) {
      if (judged.claim->paper == paper)
        by_verdict[judged.verdict].push_back(all.emplace_back(judged.claim));
    }
    out += "<h4>" + html_text(claims_heading(paper)) + "</h4>\n";
    for (const auto& [verdict, some] : by_verdict) {
      out += fmt::format("<p>{} {}", verdict_badge(verdict, fmt::format("{} ", some.size())),
                         html_text(subjects_text(some, all)));
      if (verdict == ClaimVerdict::under_assumption)
        out +=
            ". <small>Assumed, for instance: " + html_text(some.front()->assumption) + "</small>";
      out += "</p>\n";
    }
  }
  return out;
}

/// How many runs diverged or have warnings, so that the summary does not hide them.
std::string run_counts_html(const Report& report) {
  std::size_t runs = 0;
  std::size_t diverged = 0;
  std::size_t warned = 0;
  for (const ReportSection& section : report.sections) {
    for (const Run& run : section.experiment->runs) {
      ++runs;
      if (has_diverged(base_of(run))) {
        ++diverged;
      } else if (!base_of(run).warnings.empty()) {
        ++warned;
      }
    }
  }
  return fmt::format("<p class=note>Runs: {}. Diverged: {}. With warnings: {}.</p>\n", runs,
                     diverged, warned);
}

const DrawnFigure* main_figure(const Report& report) {
  const DrawnFigure* first = nullptr;
  for (const ReportSection& section : report.sections) {
    for (const DrawnFigure& figure : section.figures) {
      if (figure.name == time_figure_name) return &figure;
      if (first == nullptr) first = &figure;
    }
  }
  return first;
}

std::string summary_html(const Report& report, const std::vector<JudgedClaim>& claims) {
  std::string out = "<div class=first><div>\n";
  const HeadlineGroup leading = leading_headlines(report.headlines);
  out += leading.empty() ? "<p>No speedup leads this report: that needs a parareal run with a net "
                           "speedup, and either \"headline\" or an error of at most 0.01.</p>\n"
                         : speedup_html(leading);
  out += verdicts_html(claims) + run_counts_html(report);
  if (const std::size_t count = report.claims.size() - claims.size(); count > 0)
    out += fmt::format(
        "<p class=note>Left out for want of a value: {} of the claims in tables/claims.csv.</p>\n",
        count);
  if (!report.missing_figures.empty())
    out += "<p>This report has tables only: " + html_text(report.missing_figures) + ".</p>\n";
  const DrawnFigure* figure = main_figure(report);
  return out + "</div>\n" + (figure == nullptr ? "" : figure_html(*figure)) + "</div>\n";
}

// The parts below it.

std::string claim_row(const JudgedClaim& judged) {
  const Claim& claim = *judged.claim;
  std::string row =
      fmt::format("<tr><td>{}<small>{}; experiment {}, on {}. Tolerance: {}{}</small></td>",
                  html_text(claim.text), html_text(claim.where), html_text(judged.experiment->name),
                  html_text(origin_text(judged.experiment->provenance)), html_text(claim.reason),
                  claim.assumed ? " Assumption: " + html_text(claim.assumption) : "");
  const auto add = [&](const char* label, const Cell& cell, bool is_observed) {
    std::string remark = cell.mark == Mark::below_accuracy ? "below the reference's accuracy" : "";
    if (is_observed && cell.value && judged.error) remark = error_phrase(*judged.error);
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
      fmt::format("<h3>{}</h3>\n<p>{} <small>Run on {}.</small></p>\n<div class=figures>\n",
                  html_text(experiment.name), html_text(experiment.settings.description),
                  html_text(origin_text(experiment.provenance)));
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

std::string report_page(const Report& report) {
  std::vector<JudgedClaim> claims = report.claims;
  std::erase_if(claims,
                [](const JudgedClaim& judged) { return judged.verdict == ClaimVerdict::not_run; });
  std::string links;
  std::string body;
  for (const Part& part : page_parts) {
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
    body += claims_html(claims, part.topic) + sections;
  }
  return fmt::format("{}<header><h1>apint report</h1>\n{}</header>\n{}{}{}</body>\n</html>\n",
                     page_head, links, summary_html(report, claims),
                     report.headlines.empty() ? "" : html_table(headline_table(report.headlines)),
                     body);
}

}  // namespace apint::present
