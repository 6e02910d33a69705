#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "suite/present/html.hpp"
#include "suite/present/markup.hpp"

namespace apint::present {
namespace {

constexpr std::size_t most_subjects = 6;

std::string tile(const Headline& line, Number speedup, const std::string& meaning) {
  return fmt::format("<div><b>{}×</b>{}<small>{}; {}</small></div>\n", shown(number_cell(speedup)),
                     meaning, error_phrase(error_cell(line.run())), html_text(line.name()));
}

std::string speedup_html(const Contest& contest) {
  // A contest has its measured headlines first, and the fastest of each kind first.
  const Headline& best = contest.front();
  std::string out =
      "<div class=tiles>" + tile(best, best.net.speedup, "net speedup, " + how_found(best.net));
  const auto cluster = std::ranges::find_if(
      contest, [](const Headline& line) { return line.net.kind != Net::Kind::measured; });
  if (cluster != contest.end() && cluster != contest.begin()) {
    out += tile(*cluster, cluster->net.speedup, "net, " + how_found(cluster->net));
  }
  const auto paper = std::ranges::find_if(contest, [](const Headline& line) {
    return line.experiment->declared.topic == Topic::paper &&
           line.entry == line.experiment->runs.data();
  });
  const Headline& modelled = paper == contest.end() ? best : *paper;
  if (const Number formula = modelled.run().speedup.paper_model) {
    out += tile(modelled, formula,
                fmt::format("by the paper's formula, modelled on {} ranks", modelled.run().slices));
  }
  return out + fmt::format(
                   "</div>\n<p class=note>For {}. Net is over the fastest serial method that is as "
                   "accurate, with "
                   "set-up; below 1, serial is faster.</p>\n",
                   html_text(task_of(*best.experiment, {best.entry})));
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
    std::map<Verdict, std::vector<const Claim*>> by_verdict;
    for (const JudgedClaim& judged : claims) {
      if (judged.claim->paper == paper)
        by_verdict[judged.verdict].push_back(all.emplace_back(judged.claim));
    }
    out += "<h4>" + html_text(claims_heading(paper)) + "</h4>\n";
    for (const auto& [verdict, some] : by_verdict) {
      out += fmt::format("<p>{} {}", verdict_badge(verdict, fmt::format("{} ", some.size())),
                         html_text(subjects_text(some, all)));
      if (verdict == Verdict::under_assumption)
        out += ". <small>Such as: " + html_text(some.front()->assumption) + "</small>";
      out += "</p>\n";
    }
  }
  return out;
}

/// Trouble in the runs, which a reader of the first screen must not miss.
std::string trouble_html(const Report& report) {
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

}  // namespace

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

std::string summary_html(const Report& report) {
  std::string out = "<div class=first><div>\n";
  out += report.contests.empty() ? "<p>No speedup leads this report: that needs a parareal run "
                                   "with a net speedup and an error of at most 0.01.</p>\n"
                                 : speedup_html(report.contests.front());
  out += verdicts_html(report.claims) + trouble_html(report);
  if (!report.missing_figures.empty())
    out += "<p>This report has tables only: " + html_text(report.missing_figures) + ".</p>\n";
  const DrawnFigure* figure = main_figure(report);
  return out + "</div>\n" + (figure == nullptr ? "" : figure_html(*figure)) + "</div>\n";
}

}  // namespace apint::present
