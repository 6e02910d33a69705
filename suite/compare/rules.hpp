#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "suite/compare/comparison.hpp"
#include "suite/result/derived.hpp"
#include "suite/result/settings.hpp"

/// The rules by which two runs of one name are compared. Each adds to a list of findings.
namespace apint::gate {

using Findings = std::vector<Finding>;

/// A run in its result. A serial run is seen as a parareal run that has a fine solver and no more.
struct ComparedRun {
  const Result& result;
  const Run& entry;
  const RunSettings& settings;
  PararealRun run;
};

struct RunPair {
  const ComparedRun& before;
  const ComparedRun& after;
  const Thresholds& thresholds;
  bool same_descriptor;  ///< Of the run and its problem.
  bool same_problem_and_interval;
};

/// The verdict on a quantity that is better when lower, and unchanged from `low` to `high`.
inline Finding judge_lower(std::string quantity, double before, double after, double low,
                           double high) {
  const GateVerdict verdict = after > high  ? GateVerdict::regression
                              : after < low ? GateVerdict::improved
                                            : GateVerdict::same;
  return {std::move(quantity), verdict, before, after, high};
}

/// The same for a quantity that is better when higher, and unchanged within a factor.
inline Finding judge_higher(std::string quantity, double before, double after, double factor) {
  const GateVerdict verdict =
      judge_lower("", -before, -after, -before * factor, -before / factor).verdict;
  return {std::move(quantity), verdict, before, after, before / factor};
}

inline Finding remark(std::string quantity, GateVerdict verdict, std::string note) {
  return {.quantity = std::move(quantity), .verdict = verdict, .note = std::move(note)};
}

inline Finding lost(std::string quantity, Number before) {
  return {std::move(quantity),
          GateVerdict::regression,
          before,
          {},
          {},
          "null or missing where the baseline had a number"};
}

/// Reports a regression as a change that passes, and says why.
inline void downgrade_to_change(Finding& finding, const std::string& reason) {
  if (finding.verdict != GateVerdict::regression) return;
  finding.verdict = GateVerdict::changed;
  finding.note = reason;
}

inline Number ratio(Number above, Number below) {
  return above > 0.0 && below > 0.0 ? Number(*above / *below) : std::nullopt;
}

inline bool any(const Findings& findings, GateVerdict verdict) {
  return std::ranges::count(findings, verdict, &Finding::verdict) > 0;
}

/// A finding for each key that differs between parts of two descriptors, apart from "runs".
Findings descriptor_changes(const Json& before, const Json& after, const Json& old_problem,
                            const Json& new_problem);

/// The status, and values that the baseline has and the new run lacks.
void compare_status(const RunPair& runs, Findings& findings);
/// Errors and the final state. Returns whether they show that the answer is no worse.
bool compare_accuracy(const RunPair& runs, Findings& findings);
/// Iterations, evaluations and `paper_model`.
void compare_counts(const RunPair& runs, Findings& findings);
/// Ratios of costs, the speedups that follow from them, and seconds.
void compare_costs(const RunPair& runs, Findings& findings);

bool has_net_interval(const PararealRun& run);
/// The verdict on the measured net speedup. Both runs must have an interval.
Finding judge_net(const RunPair& runs);

}  // namespace apint::gate
