#pragma once

/// One run of a descriptor, in four steps: prepare the solvers, solve, measure, and judge.

#include "suite/run/recorder.hpp"
#include "suite/run/reference.hpp"

namespace apint {

/// Where the hooks of a solve report to.
struct RunOutputs {
  Progress& progress;
  Checkpoint& checkpoint;
  NetcdfTarget netcdf;
};

/// Each is collective, goes on from the checkpoint's stage if there is one, and returns the run's
/// entry in the result. `reference` may be null.
SerialRun run_serial(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                     const Reference* reference, const RunOutputs& outputs);
/// `with_serial_fine` adds the serial solve that the iterates are compared with.
PararealRun run_parareal(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                         bool with_serial_fine, Reference* reference, const RunOutputs& outputs);

}  // namespace apint
