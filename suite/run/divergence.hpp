#pragma once

#include "suite/run/judge.hpp"

namespace apint {

/// Where a solve diverged, its likely cause and the remedy. Without an iteration it was a serial
/// solve, by the run's fine solver.
std::string describe_divergence(const Divergence& at, const RunSpec& run, const Findings& findings);

}  // namespace apint
