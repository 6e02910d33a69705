#include "suite/present/claims.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "suite/present/query.hpp"

namespace apint::present {
namespace {

/// The value of a term. There is none if one of its runs diverged or lacks the value, since
/// leaving that run out would make the claim look better than it is.
Point term_value(const Term& term, const std::vector<Point>& points) {
  if (points.empty()) return {.status = PointStatus::missing};
  for (const PointStatus bad : {PointStatus::diverged, PointStatus::missing}) {
    if (std::ranges::count(points, bad, &Point::status) > 0) return {.status = bad};
  }
  const Point extreme = extreme_point(points, term.take == Term::Take::max);
  if (term.take != Term::Take::slope || !extreme.y) return extreme;
  const Number slope = log_slope(points);
  return {{}, slope, slope ? PointStatus::good : PointStatus::missing};
}

/// The value of a formula in terms. Its status is the worst of theirs.
Point combined(const Expression& formula, const std::map<std::string, Point>& terms) {
  PointStatus worst = PointStatus::good;
  for (const std::string& name : formula.names()) worst = std::max(worst, terms.at(name).status);
  if (worst > PointStatus::below_accuracy) return {.status = worst};
  const Number value = formula.evaluate([&](const std::string& name) { return terms.at(name).y; });
  return {{}, value, value ? worst : PointStatus::missing};
}

ClaimVerdict verdict_on(const Claim& claim, const Point& observed, const Point& assumed) {
  const auto is_low = [&](const Point& point) { return point.y && point.y < claim.least; };
  const auto is_high = [&](const Point& point) { return claim.most && point.y > claim.most; };
  if (observed.y && !is_low(observed) && !is_high(observed)) return ClaimVerdict::reproduced;
  if (assumed.y && !is_low(assumed) && !is_high(assumed)) return ClaimVerdict::under_assumption;
  if (claim.better == Claim::Better::higher
          ? is_high(observed)
          : claim.better == Claim::Better::lower && is_low(observed)) {
    return ClaimVerdict::better;
  }
  return std::min(observed.status, assumed.status) < PointStatus::missing
             ? ClaimVerdict::not_reproduced
             : ClaimVerdict::not_run;
}

/// With the digits that tell the claim's bounds apart.
Cell claim_cell(const Claim& claim, const Point& point) {
  if (point.status == PointStatus::diverged) return {"diverged"};
  if (point.status == PointStatus::not_converged) return {"not converged"};
  Cell cell = number_cell(point.y);
  if (point.y && claim.least && claim.most &&
      *claim.most - *claim.least < 0.05 * std::abs(claim.value)) {
    cell.text = fmt::format("{:.6g}", *point.y);
  }
  if (point.status == PointStatus::below_accuracy) cell.mark = Mark::below_accuracy;
  return cell;
}

std::optional<JudgedClaim> judge(const Claim& claim, const Experiment& own,
                                 std::span<const Experiment> experiments) {
  std::map<std::string, Point> terms;
  std::optional<QuotedError> error;
  for (const Term& term : claim.terms) {
    const auto source =
        std::ranges::find(experiments, term.result.value_or(own.name), &Result::name);
    const QueryResult found = source == experiments.end()
                                  ? QueryResult{{{.status = PointStatus::unmet}}}
                                  : run_query(*source, term);
    terms[term.name] = term_value(term, found.points);
    error = worse_error(error, found.error);
  }
  const Point observed = combined(claim.observed, terms);
  const Point assumed = claim.assumed ? combined(*claim.assumed, terms) : observed;
  if (std::min(observed.status, assumed.status) == PointStatus::unmet) return std::nullopt;
  const auto text = [&](Number value) { return claim_cell(claim, {{}, value}).text; };
  const std::string accepted = !claim.most    ? "≥ " + text(claim.least)
                               : !claim.least ? "≤ " + text(claim.most)
                                              : text(claim.least) + " to " + text(claim.most);
  return JudgedClaim{&own,
                     &claim,
                     verdict_on(claim, observed, assumed),
                     claim_cell(claim, {{}, claim.value}),
                     {accepted},
                     claim_cell(claim, observed),
                     claim.assumed ? claim_cell(claim, assumed) : Cell{},
                     error};
}

}  // namespace

const char* verdict_text(ClaimVerdict verdict) {
  constexpr std::array texts{"reproduced", "better than claimed",
                             "reproduced under the paper's assumption", "not reproduced",
                             "not run"};
  return texts.at(static_cast<std::size_t>(verdict));
}

std::vector<JudgedClaim> judge_claims(std::span<const Experiment> experiments) {
  std::vector<JudgedClaim> claims;
  for (const Experiment& experiment : experiments) {
    for (const Claim& claim : experiment.declared.claims) {
      if (auto judged = judge(claim, experiment, experiments)) claims.push_back(std::move(*judged));
    }
  }
  return claims;
}

std::vector<std::string> papers_of(const std::vector<JudgedClaim>& claims) {
  std::vector<std::string> papers;
  for (const JudgedClaim& judged : claims) {
    if (std::ranges::count(papers, judged.claim->paper) == 0) papers.push_back(judged.claim->paper);
  }
  std::ranges::stable_sort(papers, std::greater(), [&](const std::string& paper) {
    const auto paper_of = [](const JudgedClaim& judged) { return judged.claim->paper; };
    return std::pair(paper.starts_with("Haut and Wingate"),
                     std::ranges::count(claims, paper, paper_of));
  });
  return papers;
}

Table claims_table(const std::vector<JudgedClaim>& claims, bool brief) {
  Table table{"claims", "Claims"};
  for (const JudgedClaim& judged : claims) {
    table.add_row("claim", judged.claim->text);
    table.put("value", "stated", judged.stated);
    table.put("accepted", "accepted", judged.accepted);
    table.put("observed", "observed", judged.observed);
    table.put("assumed", "under the assumption", judged.assumed);
    table.put("error", "at an error of", judged.error ? error_cell(*judged.error) : Cell{});
    table.put_text("verdict", verdict_text(judged.verdict));
    if (brief) continue;
    table.put_text("experiment", judged.experiment->name);
    table.put_text("paper", judged.claim->paper);
    table.put_text("where", judged.claim->where);
    table.put_text("reason", judged.claim->reason);
    table.put_text("assumption", judged.claim->assumption);
    put_origin(table, judged.experiment->provenance);
  }
  return table;
}

}  // namespace apint::present
