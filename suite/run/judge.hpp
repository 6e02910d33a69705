#pragma once

/// The last step of a run: the warnings that follow from its numbers.

#include "suite/run/reference.hpp"

namespace apint {

using Warnings = std::vector<std::string>;

/// What is known of a run beside its entry.
struct Findings {
  const Reference* reference = nullptr;
  bool is_unresolved = false;  ///< The grid is too coarse for the solution.
  std::string netcdf_failure{};
  std::optional<int> serial_fine_diverged_slice{};
};

/// The warnings of the run's problem come first.
Warnings judge(const SerialRun& entry, const RunSpec& run, const Findings& findings);
Warnings judge(const PararealRun& entry, const RunSpec& run, const Findings& findings);

}  // namespace apint
