#pragma once

/// The serial solvers that parareal is measured against, and a trial of one.

#include "suite/run/reference.hpp"

namespace apint {

/// A serial solve over a run's interval.
struct SerialTrial {
  SolverSpec solver{};
  /// It crosses so many slices without stopping, so that a short slice does not limit its step.
  int stride = 1;
  double error = HUGE_VAL;
  double steps_per_slice = 1;
  /// Seconds: to build the solver, for a step on a quiet machine, and as the trial took.
  double setup = 0, step_seconds = 0, trial_seconds = HUGE_VAL;

  [[nodiscard]] double cost(int slices) const {
    return setup + step_seconds * steps_per_slice * slices;
  }
};

/// A method, at any effort: the steps in a slice, or for an adaptive method a number to which they
/// are roughly proportional.
struct SerialMethod {
  Integrator method{};
  /// Of a centred average by triads. No average if the window, in steps, is 0.
  double window = 0, cutoff = 0;
  double least_effort = 1, most_effort = 1;
};

std::vector<SerialMethod> serial_methods_for(const Problem& problem,
                                             std::span<const Integrator> integrators,
                                             const RunSpec& run);

/// The solve at this effort, or at the next below it that makes whole steps. An adaptive method
/// takes its stride from the steps that it is expected to make in a slice.
SerialTrial solve_at(const SerialMethod& choice, double effort, const RunSpec& run,
                     double expected_steps);

/// What a trial must meet.
struct TrialLimits {
  double error, seconds;
};

enum class TrialEnd { accurate, inaccurate, too_slow, refused };

/// Makes the solve, and fills in its error and costs; the step is timed unless its cost is given.
/// It starts with short stretches, and ends once it is out of the limits, so a failure costs
/// little. Its time is judged by counting steps, which noise cannot disturb. Collective.
TrialEnd try_solve(const Comm& comm, const InitialValueProblem& ivp, Checkpoint& checkpoint,
                   const RunSpec& run, const Reference& reference, TrialLimits limits,
                   SerialTrial& solve);

}  // namespace apint
