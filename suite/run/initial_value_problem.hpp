#pragma once

#include "libcore/fields.hpp"
#include "libcore/trajectory.hpp"
#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// An equation with its initial state, ready for some runs. Its scales come from those two and the
/// runs alone, so that units do not matter.
struct InitialValueProblem {
  /// For those of the runs that are on this problem.
  InitialValueProblem(const ProblemSpec& from, std::span<const RunSpec> runs);
  InitialValueProblem(const InitialValueProblem&) = delete;
  InitialValueProblem& operator=(const InitialValueProblem&) = delete;
  ~InitialValueProblem() = default;

  /// Sets `bound` from the largest mode of the reference solution.
  void bound_by_reference(double largest);
  /// The run, with the steps of its adaptive methods too short to miss a pulse of the forcing.
  [[nodiscard]] RunSpec with_steps_for_pulses(RunSpec run) const;
  /// True if damping, not accuracy, would set the step of an adaptive method, and make it slow.
  [[nodiscard]] bool has_stiff_damping() const;

  const ProblemSpec& spec;
  Problem problem;
  State initial;
  double duration = 0;              ///< Of the longest run.
  double shortest_step = HUGE_VAL;  ///< Of all methods with fixed steps.
  double step_for_pulses;           ///< The longest for an adaptive method. It may be infinite.
  /// How large the modes can become by the linear part, and by N as it is at the start.
  double expected_size;
  double bound;                    ///< A solution with a larger mode has diverged.
  mutable FieldDistance distance;  ///< Only its workspace changes.
};

/// The size of a solution at the start of each slice, on all ranks. Only the ends of the first
/// `known` slices are read. Collective.
std::vector<double> start_sizes(const Comm& comm, const InitialValueProblem& ivp,
                                const Trajectory& ends, int known);

}  // namespace apint
