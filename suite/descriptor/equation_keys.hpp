#pragma once

#include <set>
#include <string>
#include <vector>

#include "suite/descriptor/descriptor.hpp"
#include "suite/descriptor/sweep.hpp"
#include "suite/io/keys.hpp"

namespace apint {

/// The keys of an equation as text, but for its initial fields. `spec` comes with its epsilon, and
/// is left without an equation or fields if a formula has a fault.
void declare_equation(Keys& keys, ProblemSpec& spec);

/// Those that their formulas may hold.
std::set<std::string> names_in_runs(const std::vector<ExpandedRun>& runs);

/// Warns of an equation's names that hide built-in ones, and of parameters that nothing uses.
void warn_of_names(const Json& problem, const std::set<std::string>& used_by_runs,
                   ProblemSpec& spec);

void add_faults(const TextError& error, const Place& problem, Faults& faults);

}  // namespace apint
