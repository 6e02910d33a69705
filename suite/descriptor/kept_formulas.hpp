#pragma once

/// A resolved descriptor has numbers where the user gave formulas. A problem or a run keeps those
/// under its key "formulas", so that a number still follows a parameter that is changed later.

#include <string>

#include "suite/io/keys.hpp"

namespace apint {

void declare_kept_formulas(Keys& keys);

/// The value of that key for a problem, from its keys as given and as resolved. Null if no number
/// depends on another.
Json formulas_of_problem(const Json& given, const Json& resolved);

/// The same for a run. Null unless one of its numbers depends on one of these `parameters`.
Json formulas_of_run(const Json& given, const Json& resolved, const Json& parameters);

/// Puts each kept formula in place of its number, unless that number has been changed.
Json with_formulas_restored(Json descriptor);

/// For comparing what two resolved descriptors compute.
Json without_kept_formulas(Json descriptor);

/// Drops the formulas that a problem or a run keeps for a key and for those inside it.
void forget_formulas(Json& holder, const std::string& path);

}  // namespace apint
