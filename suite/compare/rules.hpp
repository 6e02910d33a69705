#pragma once

#include <string>
#include <vector>

#include "suite/compare/comparison.hpp"
#include "suite/io/result_file.hpp"

/// The rules by which two runs of one name are compared. Each adds to a list of findings.
namespace apint::gate {

using Findings = std::vector<Finding>;

struct RunPair {
  const Json& baseline;  ///< The whole results.
  const Json& candidate;
  const Json& before;  ///< Their two runs.
  const Json& after;
  const Thresholds& thresholds;
  bool same_descriptor;
};

/// The verdict on a quantity that is better when lower, and unchanged from `low` to `high`.
inline Finding judge_lower(std::string quantity, double before, double after, double low,
                           double high) {
  const Verdict verdict = after > high  ? Verdict::regression
                          : after < low ? Verdict::improved
                                        : Verdict::same;
  return {std::move(quantity), verdict, before, after, high};
}

/// The same for a quantity that is better when higher, and unchanged within a factor.
inline Finding judge_higher(std::string quantity, double before, double after, double factor) {
  Finding finding =
      judge_lower(std::move(quantity), -before, -after, -before * factor, -before / factor);
  return {finding.quantity, finding.verdict, before, after, before / factor};
}

/// A finding for each key that differs outside "runs".
Findings descriptor_changes(const Json& baseline, const Json& candidate);
/// The same inside the entries of two runs.
Findings descriptor_changes(const Json& baseline, const Json& before, const Json& candidate,
                            const Json& after);

/// Status, lost values, errors, counts, `paper_model` and the final state.
void compare_deterministic(const RunPair& runs, Findings& findings);
/// Ratios of costs, the speedups that follow from them, and seconds.
void compare_costs(const RunPair& runs, Findings& findings);

bool same_machine(const Json& baseline, const Json& candidate);

}  // namespace apint::gate
