#pragma once

#include <string>
#include <vector>

#include "apint/export.hpp"
#include "apint/problem.hpp"

namespace apint {

/// Tries the assumptions that the integrators make about a problem, on a few seeded states.
/// Returns a sentence for each one that fails, and nothing if all hold. An exception from one of
/// the problem's functions is reported in the same way.
[[nodiscard]] APINT_API std::vector<std::string> check_problem(const Problem& problem);

}  // namespace apint
