#pragma once

#include "integrators/level.hpp"
#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// One parareal run of a result's descriptor, built and ready for the driver.
struct PararealCase {
  /// Throws InputError for a run that cannot be simulated.
  PararealCase(const Json& descriptor, std::size_t position);
  PararealCase(const PararealCase&) = delete;
  PararealCase& operator=(const PararealCase&) = delete;

  RunSpec spec;
  Problem problem;
  State initial;
  Level level;
  DriverOptions options;
};

}  // namespace apint
