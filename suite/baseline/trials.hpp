#pragma once

/// Trial solves on one rank, with their errors and their costs.

#include <map>
#include <memory>
#include <numeric>

#include "integrators/solver.hpp"
#include "libcore/fields.hpp"
#include "suite/baseline/stretches.hpp"

namespace apint::baseline {

/// The problem of the trials. All of it must outlive them.
struct TrialProblem {
  const Problem& problem;
  const State& initial;
  double bound;  ///< A solution that grows past this has diverged.
  /// The reference solution at the end of a slice, valid until the next call.
  std::function<ConstModes(const Slicing& slicing, int slice)> exact;
  /// The error of u there.
  std::function<double(const Slicing& slicing, int slice, ConstModes u)> error;
  double longest_adaptive_step = HUGE_VAL;
};

/// An integrator, perhaps with a centred average by triads.
struct SerialMethod {
  Integrator integrator{};
  double window = 0;  ///< In mean steps. There is no average if it is 0.
  double cutoff = 0;

  /// An adaptive method has one tolerance, and the window of an average belongs to one step.
  [[nodiscard]] bool has_one_effort() const { return integrator.adaptive || window > 0; }
};

/// How hard a method works in each stretch: the steps that it would take over the whole interval at
/// that rate. For an adaptive method it is a number to which they are roughly proportional.
using Efforts = ByStretch<double>;

/// A method with all its settings for one slicing.
struct Settings {
  const SerialMethod* method = nullptr;
  Efforts efforts{};
  int stride = 1;  ///< The slices that it crosses at a time.
};

/// A serial solve, as far as it was followed.
struct Trial {
  Settings settings{};
  SolverSpec solver{};
  ByStretch<std::int64_t> steps{};  ///< In each stride.
  int finished = 0;                 ///< The stretches that it has crossed.
  bool is_refused = false;          ///< The method cannot be set up for this problem.
  /// The largest in each stretch, up to the one in which the solve was given up.
  ByStretch<double> errors{};
  /// Over the whole strides. If slices are left over, `errors` has their end too.
  double error_of_strides = 0;
  ByStretch<std::int64_t> evaluations{};  ///< Of N, or of its average.
  ByStretch<double> seconds{};
  double setup = 0;         ///< Seconds to build the solver.
  double step_seconds = 0;  ///< With an average, whose cost changes with its window.

  [[nodiscard]] double error() const { return finished < stretches ? HUGE_VAL : max_norm(errors); }
  [[nodiscard]] std::int64_t all_evaluations() const {
    return std::reduce(evaluations.begin(), evaluations.end());
  }
};

/// The states of a trial at the start of each stretch, as far as they are known.
using Restarts = ByStretch<State>;

/// Costs are counted in steps, at the least time that a step has been seen to take. So a machine
/// that is busy for a moment does not change the outcome.
class TrialSolver {
 public:
  explicit TrialSolver(TrialProblem problem) : problem_(std::move(problem)) {}

  [[nodiscard]] Settings settings(const SerialMethod& method, const Efforts& efforts,
                                  const Slicing& slicing) const;
  /// The steps in each stride.
  [[nodiscard]] static ByStretch<std::int64_t> steps_of(const Settings& settings,
                                                        const Slicing& slicing);

  /// Solves until the error passes `give_up`, or the cost `most_seconds`. With an `earlier` trial
  /// and its `restarts`, it begins where the two differ. Sets `restarts` to its own.
  Trial solve(const Settings& settings, const Slicing& slicing, double give_up, double most_seconds,
              Restarts& restarts, const Trial* earlier = nullptr);

  /// The error of a short solve from the reference solution, at the start of each wanted stretch.
  /// Together they cost a few hundredths of a whole solve, if the slices are many. Lowers each
  /// effort to that of the whole steps which it made. Nothing if the method is refused.
  std::optional<ByStretch<double>> probe(const SerialMethod& method, Efforts& efforts,
                                         const Slicing& slicing, const ByStretch<bool>& wanted);

  /// Seconds for a trial that came to its end, with its set-up.
  [[nodiscard]] double cost(const Trial& trial) const;
  /// The same for a solve at these efforts. 0 for a method that has not been tried.
  [[nodiscard]] double cost(const SerialMethod& method, const Efforts& efforts,
                            const Slicing& slicing) const;
  /// The cost of all trials and probes so far.
  [[nodiscard]] double spent() const { return spent_; }

 private:
  /// What is known of a method's speed.
  struct Speed {
    double step = HUGE_VAL, solver_setup = 0, stepper_setup = HUGE_VAL;
    double steps_per_effort = 1;
  };

  /// Null if it is refused.
  std::unique_ptr<Solver> build(const SerialMethod& method, const SolverSpec& spec, double step);
  SliceSolver stepper(const SerialMethod& method, const Solver& solver, double length,
                      std::int64_t steps);
  /// Crosses one stretch. False if the trial is given up.
  bool cross_stretch(Trial& trial, const Solver& solver, const Slicing& slicing, double give_up,
                     State& u);

  TrialProblem problem_;
  std::map<const SerialMethod*, Speed> speeds_;
  double spent_ = 0;
};

/// The mean of the efforts over the interval.
double mean_effort(const Efforts& efforts, const Slicing& slicing);

}  // namespace apint::baseline
