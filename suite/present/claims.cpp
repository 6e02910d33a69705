#include "suite/present/claims.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "suite/io/result_file.hpp"
#include "suite/present/query.hpp"

namespace apint::present {
namespace {

/// The number that a term stands for. A diverged run spoils it, since to pass over one flatters.
Point term_value(const Json& term, const std::string& experiment,
                 const std::vector<const Json*>& results) {
  const std::string name = term.contains("result") ? text_at(term, "result") : experiment;
  const auto result = std::find_if(results.begin(), results.end(), [&](const Json* candidate) {
    return text_at(*candidate, "name") == name;
  });
  const auto points = result == results.end() ? std::vector<Point>{} : query_points(**result, term);
  for (const Standing bad : {Standing::diverged, Standing::null}) {
    const auto is_bad = [&](const Point& point) { return point.standing == bad; };
    if (std::any_of(points.begin(), points.end(), is_bad)) return {{}, {}, bad};
  }
  const std::string take = text_at(term, "take");
  if (take != "slope") return extreme_point(points, take == "max");
  const auto slope = log_slope(points);
  return {{}, slope, slope ? Standing::good : Standing::unmet};
}

Cell claim_value(const Json& claim, const char* key, const std::string& experiment,
                 const std::vector<const Json*>& results) {
  const Expression expression(text_at(claim, key));
  std::vector<std::pair<std::string, Point>> terms;
  Standing worst = Standing::good;
  for (const Json& term : at(claim, "terms")) {
    const std::string name = text_at(term, "name");
    if (std::count(expression.names().begin(), expression.names().end(), name) == 0) continue;
    terms.emplace_back(name, term_value(term, experiment, results));
    worst = std::max(worst, terms.back().second.standing);
  }
  if (worst == Standing::unmet) return {"no run"};
  if (worst == Standing::diverged) return {"diverged"};
  if (worst == Standing::not_converged) return {"not converged"};
  const auto value = expression.evaluate([&](const std::string& name) -> std::optional<double> {
    for (const auto& term : terms) {
      if (term.first == name) return term.second.y;
    }
    return std::nullopt;
  });
  return {short_number(value), value, value && worst == Standing::below_accuracy};
}

}  // namespace

const char* verdict_text(Verdict verdict) {
  switch (verdict) {
    case Verdict::reproduced:
      return "reproduced";
    case Verdict::under_assumption:
      return "reproduced under the paper's assumption";
    case Verdict::not_reproduced:
      return "not reproduced";
    case Verdict::not_run:
      break;
  }
  return "not run";
}

JudgedClaim judge_claim(const Json& claim, const std::string& experiment,
                        const std::vector<const Json*>& results) {
  JudgedClaim judged{
      experiment, claim, Verdict::not_run, claim_value(claim, "observed", experiment, results), {}};
  if (claim.contains("assumed")) {
    judged.assumed = claim_value(claim, "assumed", experiment, results);
  }
  const auto agrees = [&](const Cell& cell) {
    return cell.value && *cell.value >= number_at(claim, "least").value_or(-INFINITY) &&
           *cell.value <= number_at(claim, "most").value_or(INFINITY);
  };
  const auto is_finding = [](const Cell& cell) {
    return cell.value || cell.text == "diverged" || cell.text == "not converged";
  };
  if (agrees(judged.observed)) {
    judged.verdict = Verdict::reproduced;
  } else if (agrees(judged.assumed)) {
    judged.verdict = Verdict::under_assumption;
  } else if (is_finding(judged.observed) || is_finding(judged.assumed)) {
    judged.verdict = Verdict::not_reproduced;
  }
  return judged;
}

std::string accepted_range(const Json& claim) {
  const auto least = number_at(claim, "least");
  const auto most = number_at(claim, "most");
  if (least && most) return fmt::format("{} to {}", short_number(least), short_number(most));
  return least ? "≥ " + short_number(least) : "≤ " + short_number(most);
}

Table claims_table(const std::vector<JudgedClaim>& claims, bool brief) {
  Table table{"claims",
              "Claims",
              "",
              {{"claim", "claim", false},
               {"value", "stated"},
               {"accepted", "accepted"},
               {"observed", "observed"},
               {"assumed", "under the assumption"},
               {"verdict", "verdict", false}}};
  if (!brief) {
    for (const char* key : {"experiment", "where", "reason", "assumption"}) {
      table.columns.push_back({key, key, false});
    }
  }
  for (const JudgedClaim& judged : claims) {
    const Json& claim = judged.claim;
    const auto value = number_at(claim, "value");
    table.rows.push_back({{text_at(claim, "text")},
                          {short_number(value), value},
                          {accepted_range(claim)},
                          judged.observed,
                          judged.assumed,
                          {verdict_text(judged.verdict)}});
    if (brief) continue;
    table.rows.back().push_back({judged.experiment});
    for (const char* key : {"where", "reason", "assumption"}) {
      table.rows.back().push_back({text_at(claim, key)});
    }
  }
  return table;
}

}  // namespace apint::present
