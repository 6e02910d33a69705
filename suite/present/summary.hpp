#pragma once

/// The short form of results, which the terminal shows by default.

#include <string>
#include <vector>

#include "suite/present/claims.hpp"

namespace apint::present {

/// A command that has printed them as they came leaves them out.
enum class WithWarnings { no, yes };

/// For each run its error, its time and its net speedup.
Table summary_table(const Result& result);

/// Such as "Claims: 2 reproduced, 1 not reproduced."; empty if there are none.
std::string verdict_counts(const std::vector<JudgedClaim>& claims);

/// What `apint run` prints: that table, warnings, notes and the count of verdicts.
std::string terminal_summary(const Result& result, WithWarnings warnings = WithWarnings::yes);

}  // namespace apint::present
