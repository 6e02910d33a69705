#pragma once

#include "integrators/step_sampler.hpp"
#include "suite/run/initial_value_problem.hpp"
#include "suite/tune/goal.hpp"
#include "suite/tune/grading.hpp"

namespace apint {

/// The slices of a run and the seconds of its coarse solver.
struct CoarseCost {
  int slices = 1;
  double slice = 0;  ///< With the driver's correction.
  double setup = 0;
};

/// Predicts the time of runs with one fine solver on the goal's ranks, from costs measured here.
/// Each cost is timed in turn with fine steps, since the machine's speed drifts.
class Forecast {
 public:
  Forecast(const InitialValueProblem& ivp, const RunSpec& run, const SolverSpec& fine,
           const TuningGoal& goal);

  [[nodiscard]] double serial_seconds() const { return steps_ * step_; }
  /// Above 1 if the run may use lanes.
  [[nodiscard]] int width() const { return width_; }

  [[nodiscard]] CoarseCost cost_of(const SolverSpec& coarse, int slices) const;

  /// Over the serial fine solver, with set-up, and in lanes if they pay.
  [[nodiscard]] double speedup(const CoarseCost& coarse, const Efforts& efforts) const;
  [[nodiscard]] bool lanes_pay(const CoarseCost& coarse, const Efforts& efforts) const;

 private:
  [[nodiscard]] double seconds(const CoarseCost& coarse, const Efforts& efforts, bool lanes) const;
  /// The seconds of a sampler's work, at the speed that the machine had when `step_` was timed.
  [[nodiscard]] double time(const Sampler& sampler) const;

  const InitialValueProblem& ivp_;
  const RunSpec& run_;
  int ranks_;
  Solver fine_;
  double steps_ = 0;  ///< Over the whole interval.
  double step_ = 0, batch_step_ = 0, correction_ = 0, fine_setup_ = 0, lanes_setup_ = 0;
  int width_ = 1;
  Sampler fine_step_;
};

}  // namespace apint
