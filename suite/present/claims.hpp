#pragma once

#include <optional>
#include <string>
#include <vector>

#include "suite/io/json.hpp"
#include "suite/present/table.hpp"

namespace apint::present {

enum class Verdict { reproduced, under_assumption, not_reproduced, not_run };

const char* verdict_text(Verdict verdict);

struct JudgedClaim {
  std::string experiment;
  Json claim;  ///< As declared, resolved.
  Verdict verdict;
  Cell observed;
  Cell assumed;  ///< Blank if the claim has no assumption.
};

/// Judges a claim of `experiment` by `results`, among which its own may be missing.
JudgedClaim judge_claim(const Json& claim, const std::string& experiment,
                        const std::vector<const Json*>& results);

/// The values that count as agreement, such as "99 to 121" or "≥ 10".
std::string accepted_range(const Json& claim);

/// `brief` leaves out the experiment, the place, the reason and the assumption.
Table claims_table(const std::vector<JudgedClaim>& claims, bool brief);

}  // namespace apint::present
