#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

#include "suite/compare/comparison.hpp"
#include "suite/io/document.hpp"
#include "suite/io/markup.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

constexpr std::array verdict_keys{"same", "not_judged", "changed", "improved", "regression"};
constexpr std::array verdict_words{"same", "not judged", "changed", "improved", "REGRESSION"};

std::optional<double> relative_change(const Finding& finding) {
  if (!finding.before || !finding.after || *finding.before == 0) return std::nullopt;
  return *finding.after / *finding.before - 1;
}

std::string finding_value(std::optional<double> value) {
  if (!value) return "-";
  const bool whole = std::abs(*value) < 1e12 && *value == std::round(*value);
  return whole ? fmt::format("{:.0f}", *value) : fmt::format("{:.5g}", *value);
}

std::string finding_change(const Finding& finding) {
  const auto change = relative_change(finding);
  if (!change) return "-";
  if (*change >= 1 || *change <= -0.5) return fmt::format("x{:.3g}", 1 + *change);
  return fmt::format("{:+.1f}%", 100 * *change);
}

std::string finding_row(std::size_t width, const std::array<std::string, 7>& cells) {
  std::string row = fmt::format("  {:<10}  {:<{}}  {:>11} {:>11} {:>9} {:>11}  {}", cells[0],
                                cells[1], width, cells[2], cells[3], cells[4], cells[5], cells[6]);
  row.erase(row.find_last_not_of(' ') + 1);
  return row + '\n';
}

/// The findings that `wanted` picks as a table; empty if it picks none.
std::string findings_table(const FindingGroup& group, const auto& wanted, const auto& escaped) {
  std::size_t width = 28;
  for (const Finding& finding : group.findings) {
    if (wanted(finding)) width = std::clamp<std::size_t>(finding.quantity.size(), width, 48);
  }
  std::string rows;
  for (const Finding& finding : group.findings) {
    if (!wanted(finding)) continue;
    rows += finding_row(width, {verdict_words.at(static_cast<std::size_t>(finding.verdict)),
                                escaped(finding.quantity), finding_value(finding.before),
                                finding_value(finding.after), finding_change(finding),
                                finding_value(finding.limit), escaped(finding.note)});
  }
  if (rows.empty()) return rows;
  return finding_row(width, {"verdict", "quantity", "baseline", "new", "change", "threshold", ""}) +
         rows + (group.errors.empty() ? "" : "  " + group.errors + '\n');
}

/// A line for each reason why `net` was not judged.
std::string unjudged_net_text(const Comparison& comparison) {
  std::map<std::string, int> runs_by_reason;
  for (const FindingGroup& group : comparison.groups) {
    for (const Finding& finding : group.findings) {
      if (finding.quantity == net_quantity && finding.verdict == GateVerdict::not_judged)
        ++runs_by_reason[finding.note];
    }
  }
  std::string text;
  for (const auto& [reason, runs] : runs_by_reason) {
    text += fmt::format("net is not judged in {} run{}: {}\n", runs, runs == 1 ? "" : "s", reason);
  }
  return text;
}

std::string junit_case(const FindingGroup& group) {
  std::string xml =
      fmt::format("    <testcase classname=\"{}\" name=\"{}\">\n", html_text(group.result),
                  html_text(group.run.value_or("(whole result)")));
  const auto regressed = [](const Finding& finding) {
    return finding.verdict == GateVerdict::regression;
  };
  std::vector<std::string> quantities;
  for (const Finding& finding : group.findings) {
    if (regressed(finding)) quantities.push_back(html_text(finding.quantity));
  }
  if (!quantities.empty()) {
    xml += fmt::format("      <failure type=\"regression\" message=\"{}\">{}</failure>\n",
                       fmt::join(quantities, ", "), findings_table(group, regressed, html_text));
  }
  return xml + fmt::format("      <system-out>{}</system-out>\n    </testcase>\n",
                           findings_table(
                               group, [](const Finding&) { return true; }, html_text));
}

}  // namespace

std::string comparison_text(const Comparison& comparison, bool everything) {
  const auto wanted = [&](const Finding& finding) {
    // Seconds always differ a little. They are worth a line only when they differ much.
    const bool small = std::abs(relative_change(finding).value_or(1)) < comparison.thresholds.cost;
    return everything || finding.verdict > (small ? GateVerdict::not_judged : GateVerdict::same);
  };
  std::string text;
  for (const FindingGroup& group : comparison.groups) {
    const std::string table = findings_table(group, wanted, printable);
    if (table.empty()) continue;
    text += fmt::format("{}{}\n{}\n", printable(group.result),
                        group.run ? ", run " + printable(*group.run) : "", table);
  }
  text += unjudged_net_text(comparison);
  const std::size_t regressions = comparison.count(GateVerdict::regression);
  return text + fmt::format(
                    "{}: {} regression{}, {} improved, {} changed, {} within their thresholds, {} "
                    "not judged{}\n",
                    comparison.passed() ? "Passed" : "Failed", regressions,
                    regressions == 1 ? "" : "s", comparison.count(GateVerdict::improved),
                    comparison.count(GateVerdict::changed), comparison.count(GateVerdict::same),
                    comparison.count(GateVerdict::not_judged),
                    comparison.thresholds.deterministic_only ? " (deterministic part only)" : "");
}

std::string comparison_json(const Comparison& comparison) {
  Json findings = Json::array();
  for (const FindingGroup& group : comparison.groups) {
    for (const Finding& finding : group.findings) {
      findings.push_back({{"result", group.result},
                          {"run", group.run ? Json(*group.run) : Json()},
                          {"quantity", finding.quantity},
                          {"verdict", verdict_keys.at(static_cast<std::size_t>(finding.verdict))},
                          {"baseline", json_number(finding.before)},
                          {"new", json_number(finding.after)},
                          {"change", json_number(relative_change(finding))},
                          {"threshold", json_number(finding.limit)},
                          {"note", finding.note},
                          {"errors", group.errors}});
    }
  }
  const Thresholds& thresholds = comparison.thresholds;
  return format_json({{"schema", schema_version},
                      {"baseline", comparison.baseline},
                      {"new", comparison.candidate},
                      {"passed", comparison.passed()},
                      {"regressions", comparison.count(GateVerdict::regression)},
                      {"options",
                       {{"deterministic", thresholds.deterministic_only},
                        {"error_tolerance", thresholds.error},
                        {"error_floor", json_number(thresholds.error_floor)},
                        {"state_tolerance", thresholds.state},
                        {"count_tolerance", thresholds.count},
                        {"cost_tolerance", thresholds.cost},
                        {"seconds_tolerance", json_number(thresholds.seconds)}}},
                      {"findings", std::move(findings)}});
}

std::string comparison_junit(const Comparison& comparison) {
  std::string cases;
  std::size_t failures = 0;
  for (const FindingGroup& group : comparison.groups) {
    cases += junit_case(group);
    if (group.count(GateVerdict::regression) > 0) ++failures;
  }
  return fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<testsuites tests=\"{0}\" failures=\"{1}\">\n"
      "  <testsuite name=\"apint compare\" tests=\"{0}\" failures=\"{1}\" errors=\"0\">\n"
      "{2}  </testsuite>\n</testsuites>\n",
      comparison.groups.size(), failures, cases);
}

}  // namespace apint
