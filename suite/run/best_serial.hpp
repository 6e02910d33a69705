#pragma once

#include "suite/run/reference.hpp"

namespace apint {

/// The fastest serial solve, set-up included, that is as accurate as a finished parareal run. The
/// run's own serial fine solver competes too. The entry must have an error and a serial time.
/// Collective.
std::optional<BestSerial> find_best_serial(const Comm& comm, const InitialValueProblem& ivp,
                                           const RunSpec& run, const Reference& reference,
                                           const PararealRun& entry,
                                           std::span<const Integrator> methods,
                                           Checkpoint& checkpoint, Progress& progress);

}  // namespace apint
