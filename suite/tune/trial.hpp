#pragma once

#include <map>
#include <optional>
#include <vector>

#include "suite/run/initial_value_problem.hpp"
#include "suite/run/progress.hpp"
#include "suite/tune/goal.hpp"

namespace apint {

/// Measures errors on the interval of a run, for any number of slices.
class Trials {
 public:
  Trials(const InitialValueProblem& ivp, const RunSpec& run, const TuningGoal& goal,
         Progress& progress);

  /// Finds what to measure against, and the fine solver. False if by `deadline` none is found
  /// that can meet the goal.
  bool prepare(double deadline);

  /// The fine solver's last grade, and an estimate of its own error.
  [[nodiscard]] const SolverSpec& fine() const { return fine_; }
  [[nodiscard]] double fine_error() const { return fine_error_; }
  /// The goal, less a margin for the error of what is measured against.
  [[nodiscard]] double target() const { return target_; }

  /// The errors of iterations 0 … `iterations` over the first `tried` of so many slices. Parareal
  /// is causal, so each is a lower bound of that over the whole interval. The trial ends at the
  /// first slice where even the last iteration is above the target, or at `deadline`. Nothing is
  /// returned then.
  std::vector<double> errors(const SolverSpec& coarse, const SolverSpec& fine, int slices,
                             int tried, int iterations, double deadline);

 private:
  /// The solution at the ends of the first slices, as far as it has been asked for.
  struct Path {
    Propagator advance{};
    State states{};
  };

  bool find_reference(double deadline);
  bool find_fine_step(double deadline);
  /// Over the run's own slices. Infinite if it is above `limit`.
  double serial_error(const SolverSpec& solver, double limit, double deadline);
  void measure_against(const SolverSpec& solver);
  /// Of u at the end of a slice, against what measure_against() was given.
  double error_at(int slices, int slice, ConstModes u);
  bool is_past(double deadline);

  const InitialValueProblem& ivp_;
  const RunSpec& run_;
  const TuningGoal& goal_;
  Progress& progress_;
  SolverSpec fine_;
  double fine_error_ = 0, target_;
  std::optional<Solver> truth_;
  std::map<int, Path> paths_;  ///< By the number of slices.
};

/// The ungraded solver of a run's serial fine solve.
SolverSpec serial_fine_of(const RunSpec& run);

}  // namespace apint
