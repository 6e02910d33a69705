#pragma once

/// Changes to a descriptor's JSON before it is read: --set, and sweeps.

#include <string>
#include <vector>

#include "suite/io/faults.hpp"

namespace apint {

/// Applies "key.path=value". Throws InputError.
void apply_setting(Json& descriptor, const std::string& setting);

/// The top-level problem with a run's own keys. A problem of another type inherits nothing.
/// Parameters and definitions are replaced one by one.
Json merged_problem(const Json& shared, const Json& own);

/// What a run must say for merged_problem to give `whole`.
Json own_problem(const Json& shared, Json whole);

/// A run with its swept values in place.
struct ExpandedRun {
  Json json;
  Place place;          ///< Of the run that it was made from.
  Place problem_place;  ///< Where faults of its problem are reported.
};

/// One run for each combination of swept values.
std::vector<ExpandedRun> expand_runs(const Json& descriptor, Faults& faults);

}  // namespace apint
