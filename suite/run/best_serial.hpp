#pragma once

#include <span>

#include "suite/run/reference.hpp"

namespace apint {

/// A serial solve over the interval of a run.
struct SerialWinner {
  SolverSpec solver{};
  int stride = 1;  ///< The run's slices that it crosses at a time.
  double error = 0;
  std::int64_t evaluations = 0;  ///< Of N, or of its average.
  double seconds = 0, setup = 0;
};

/// A finished parareal run that has an error and a serial fine solve.
struct FinishedRun {
  RunSpec run;
  const PararealRun& entry;
};

/// For each of the runs on one problem, the fastest serial solve, set-up included, that is as
/// accurate. The runs share the search, and those with the same slice ends share the solves that it
/// finds, each with one time. So the run with the larger error never gets a slower one.
/// Collective. Only rank 0 gets the solves.
std::vector<std::optional<SerialWinner>> find_best_serial(
    const Comm& comm, const InitialValueProblem& ivp, std::span<const FinishedRun> runs,
    Reference& reference, std::span<const Integrator> methods, Checkpoint& checkpoint,
    Progress& progress);

/// Builds the solver and solves, on this rank alone. Returns the seconds of the two.
std::pair<double, double> time_serial_solve(const InitialValueProblem& ivp, const RunSpec& run,
                                            const SerialWinner& solution);

/// `problem` is the run's own "problem" key, or null.
BestSerial describe(const SerialWinner& solution, const RunSpec& run, const Json& problem);

}  // namespace apint
