#pragma once

#include <span>
#include <string>
#include <vector>

#include "suite/present/experiment.hpp"

namespace apint::present {

enum class ClaimVerdict { reproduced, better, under_assumption, not_reproduced, not_run };

const char* verdict_text(ClaimVerdict verdict);

struct JudgedClaim {
  const Experiment* experiment;
  const Claim* claim;
  ClaimVerdict verdict = ClaimVerdict::not_run;
  Cell stated{}, accepted{}, observed{};
  Cell assumed{};                      ///< Blank if the claim has no assumption.
  std::optional<QuotedError> error{};  ///< Of the runs whose speedups it reads, if it reads any.
};

/// The claims that these results bear on. One that asks for another result, or for other settings,
/// is left out. They point into `experiments`.
std::vector<JudgedClaim> judge_claims(std::span<const Experiment> experiments);

/// Each paper once: Haut and Wingate's, which this program reproduces, and then the others by
/// their number of claims. A claim that names none has "".
std::vector<std::string> papers_of(const std::vector<JudgedClaim>& claims);
inline std::string claims_heading(const std::string& paper) {
  return paper.empty() ? "Claims" : "Claims of " + paper;
}

/// `brief` leaves out the experiment, the paper, the reason, the assumption and the origin.
Table claims_table(const std::vector<JudgedClaim>& claims, bool brief);

}  // namespace apint::present
