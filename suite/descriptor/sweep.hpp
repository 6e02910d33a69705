#pragma once

/// Changes to a descriptor's JSON before it is read: --set, and sweeps.

#include <string>
#include <vector>

#include "suite/io/faults.hpp"

namespace apint {

/// Applies "key.path=value". Throws InputError.
void apply_setting(Json& descriptor, const std::string& setting);

/// A run with its swept values in place.
struct ExpandedRun {
  Json json;
  Place place;          ///< Of the run that it was made from.
  Place problem_place;  ///< Where faults of its problem are reported.
};

/// One run for each combination of swept values.
std::vector<ExpandedRun> expand_runs(const Json& descriptor, Faults& faults);

}  // namespace apint
