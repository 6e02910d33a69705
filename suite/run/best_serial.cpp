#include "suite/run/best_serial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "suite/run/run_entry.hpp"

namespace apint {
namespace {

/// A serial solve over a run's interval.
struct SerialChoice {
  SolverSpec solver;
  double error;
  double seconds;
};

/// Tries methods at levels of effort: the steps in a slice, or for an adaptive method a number to
/// which they are roughly proportional. A trial ends as soon as it is too inaccurate or too slow,
/// so one that fails costs little.
class SerialSearch {
 public:
  SerialSearch(const Bench& bench, const RunSpec& run, const Reference& reference,
               const SerialChoice& fine, double fine_steps, double target)
      : bench_(bench),
        run_(run),
        reference_(reference),
        fine_seconds_(fine.seconds),
        fine_steps_(fine_steps),
        target_(target),
        budget_(4 * fine.seconds) {
    bench.comm.together([&] { fine_.emplace(bench.instance.problem, fine.solver); });
    if (fine.error <= target) keep(fine);
  }

  void search(const Method& method) {
    const double most = method.adaptive ? std::pow(1e11, 1.0 / method.order) : 1e12;
    double failed = 0;
    double passed = 0;
    for (double effort = 1; passed == 0;) {
      const Trial trial = attempt(method, effort);
      if (trial.is_accurate) {
        passed = effort;
        break;
      }
      failed = effort;
      // A trial's time is noisy, and that of a short one is mostly overhead.
      const double affordable =
          std::min(most, effort * budget_ / trial.seconds * (trial.is_timed_well ? 1.4 : 2));
      effort = whole(method, std::min(2 * effort, affordable));
      if (effort < precision * failed) return;
    }
    while (passed > precision * failed && failed > 0) {
      const double effort = whole(method, std::sqrt(failed * passed));
      if (effort <= failed) break;
      (attempt(method, effort).is_accurate ? passed : failed) = effort;
    }
  }

  [[nodiscard]] const std::optional<SerialChoice>& best() const { return best_; }

 private:
  static constexpr double precision = 1.06;

  struct Trial {
    bool is_accurate;
    double seconds;  ///< For the whole interval, at the pace of the part that was run.
    bool is_timed_well;
  };

  static double whole(const Method& method, double effort) {
    return method.adaptive ? effort : std::floor(effort);
  }

  void keep(const SerialChoice& choice) {
    if (best_ && best_->seconds <= choice.seconds) return;
    best_ = choice;
    budget_ = choice.seconds;
  }

  /// For a solver that has just crossed the interval. It is timed in turn with the fine solver,
  /// since the machine's speed may have changed between their two solves.
  double cost_over_fine(const Solver& solver) {
    const Comm& comm = bench_.comm;
    const Work work{run_.slices, comm.from_root(solver.evaluations().nonlinear), 0};
    const SolverInUse use{solver, run_.slice_length,
                          steps_per_slice(solver.spec(), run_.slice_length, work)};
    const CostSamples samples = sample_costs(comm, comm.teams(1), bench_.instance.initial,
                                             {*fine_, run_.slice_length, fine_steps_}, &use);
    return coarse_slice_in_fine_steps(samples) / fine_steps_;
  }

  Trial attempt(const Method& method, double effort) {
    SerialChoice choice{
        {.method = method, .step = run_.slice_length / (method.adaptive ? 1 : effort)}, 0, 0};
    if (method.adaptive) choice.solver.tolerance = 1e-3 * std::pow(effort, -method.order);
    Instance& instance = bench_.instance;
    std::optional<Solver> solver;
    March plan{.slices = run_.slices, .bound = instance.bound};
    bench_.comm.together([&] {
      solver.emplace(instance.problem, choice.solver);
      if (bench_.comm.is_root()) plan.advance = solver->propagator(run_.slice_length);
    });
    MarchState state{.u = instance.initial};
    plan.deliver = [&](int slice, ConstModes u) {
      choice.error = worse(choice.error, reference_.error(run_.slice_length, slice, u));
    };
    plan.pause = [&] {
      bench_.journal.pause(false);
      choice.error = bench_.comm.max(choice.error);
      return choice.error <= target_ && state.seconds <= 3 * budget_ + 1e-3;
    };
    march(bench_.comm, plan, state);
    const bool is_accurate = state.done == run_.slices && choice.error <= target_;
    if (is_accurate) {
      choice.seconds = fine_seconds_ * cost_over_fine(*solver);
      keep(choice);
    }
    return {is_accurate, state.seconds * run_.slices / (state.done + (state.diverged ? 1 : 0)),
            state.seconds > 1e-3};
  }

  const Bench& bench_;
  const RunSpec& run_;
  const Reference& reference_;
  std::optional<Solver> fine_;
  double fine_seconds_, fine_steps_;
  double target_;
  double budget_;  ///< Seconds that a serial solve must beat.
  std::optional<SerialChoice> best_;
};

std::optional<SerialChoice> find_best_serial(const Bench& bench, const RunSpec& run,
                                             const Reference& reference, const SerialChoice& fine,
                                             double fine_steps, double target) {
  SerialSearch search(bench, run, reference, fine, fine_steps, target);
  const auto& methods = bench.registry.methods;
  for (std::size_t j = 0; j < methods.size(); ++j) {
    bench.progress.update(static_cast<double>(j) / static_cast<double>(methods.size()));
    // Under stiff damping one slice of an adaptive method can take longer than the whole run.
    if (!methods[j].averages_forward && !(methods[j].adaptive && reference.is_stiff()))
      search.search(methods[j]);
  }
  return search.best();
}

}  // namespace

void compare_with_best_serial(const Bench& bench, const RunSpec& run, const Reference& reference,
                              PararealRun& entry) {
  const double fine_seconds = entry.serial_fine.value();
  bench.progress.start(
      fmt::format("{}: {}: search for the best serial method", bench.descriptor.name, run.name));
  const auto best = find_best_serial(
      bench, run, reference, {run.fine, entry.fine_error.value_or(HUGE_VAL), fine_seconds},
      entry.fine.steps_per_slice.value_or(1), std::max(entry.error.value(), reference.accuracy()));
  if (!best) return;
  const bool is_adaptive = best->solver.method.adaptive;
  const double step =
      run.slice_length / static_cast<double>(steps_in(run.slice_length, best->solver.step));
  entry.best_serial = {.method = best->solver.method.name,
                       .step = is_adaptive ? Number() : step,
                       .tolerance = is_adaptive ? best->solver.tolerance : Number(),
                       .error = best->error,
                       .seconds = best->seconds};
  const auto over_best = [&](Number over_fine) {
    return if_finite(over_fine.value_or(NAN) * best->seconds / fine_seconds);
  };
  entry.speedup.pipelined_vs_best_serial = over_best(entry.speedup.pipelined_model);
  entry.speedup.measured_vs_best_serial = over_best(entry.speedup.measured);
}

}  // namespace apint
