#pragma once

/// Preparing, solving and measuring a parareal run. All three are collective.

#include <memory>

#include "integrators/level.hpp"
#include "suite/run/run.hpp"
#include "suite/run/solution_measures.hpp"

namespace apint {

/// The coarse and the fine solver of a run, set up.
struct PreparedParareal {
  std::unique_ptr<const Level> level;
  double seconds = 0;
};

/// How the serial fine solve has ended.
struct SerialFineOutcome {
  double error = 0, seconds = 0;
  std::optional<int> diverged_slice{};
};

struct PararealSolution {
  DriverResult result{};
  std::optional<SerialFineOutcome> serial_fine{};
  Measures measures{};
  std::optional<Record> record{};
  std::string netcdf_failure{};
  bool is_resumed = false;
};

PreparedParareal prepare_parareal(const Comm& comm, const Problem& problem, const RunSpec& run);

/// The driver's options for a run that nothing watches.
DriverOptions driver_options(const InitialValueProblem& ivp, const RunSpec& run);

/// The serial fine solve, if it is wanted, and then the iterations.
PararealSolution solve_parareal(const Comm& comm, const InitialValueProblem& ivp,
                                const RunSpec& run, const Level& level, bool with_serial_fine,
                                Reference* reference, const RunOutputs& outputs);

/// The run's entry in the result, without warnings. It times the solvers for the models.
PararealRun measure_parareal(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                             const PreparedParareal& prepared, const PararealSolution& solution,
                             const Reference* reference);

}  // namespace apint
