#pragma once

#include "suite/run/reference.hpp"

namespace apint {

/// Searches each method without averaging for the longest step, or the loosest tolerance, that is
/// as accurate as a finished parareal run, and adds the fastest and the speedups over it to the
/// run's entry. The run's own fine solver competes too. Collective.
void compare_with_best_serial(const Bench& bench, const RunSpec& run, const Reference& reference,
                              PararealRun& entry);

}  // namespace apint
