#include "suite/run/best_serial.hpp"

#include <algorithm>
#include <cmath>

namespace apint {
namespace {

/// Tries methods at levels of effort: the steps in a slice, or for an adaptive method a number to
/// which they are roughly proportional. A trial ends as soon as it is too inaccurate or too slow,
/// so one that fails costs little.
class SerialSearch {
 public:
  SerialSearch(const Bench& bench, const RunSpec& run, const Reference& reference,
               const SerialChoice& fine, double target)
      : bench_(bench),
        run_(run),
        reference_(reference),
        target_(target),
        budget_(4 * fine.seconds) {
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
      // The time of a short trial is mostly overhead, which would overstate that of a step.
      const double affordable =
          std::min(most, effort * budget_ / trial.seconds * (trial.is_timed_well ? 1 : 2));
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

  Trial attempt(const Method& method, double effort) {
    SerialChoice choice{
        {.method = method, .step = run_.slice_length / (method.adaptive ? 1 : effort)}, 0, 0};
    if (method.adaptive) choice.solver.tolerance = 1e-3 * std::pow(effort, -method.order);
    Instance& instance = bench_.instance;
    std::optional<Solver> solver;
    March plan{.slices = run_.slices, .bound = instance.bound};
    bench_.comm.on_root([&] {
      plan.advance = solver.emplace(instance.problem, choice.solver).propagator(run_.slice_length);
    });
    MarchState state{.u = instance.initial};
    plan.deliver = [&](int slice, ConstModes u) {
      choice.error = worse(choice.error, reference_.error(run_.slice_length, slice, u));
    };
    plan.pause = [&] {
      bench_.journal.pause(false);
      choice.error = bench_.comm.max(choice.error);
      return choice.error <= target_ && state.seconds <= 2 * budget_ + 1e-3;
    };
    march(bench_.comm, plan, state);
    choice.seconds = state.seconds;
    const bool is_accurate = state.done == run_.slices && choice.error <= target_;
    if (is_accurate) keep(choice);
    return {is_accurate, state.seconds * run_.slices / (state.done + (state.diverged ? 1 : 0)),
            state.seconds > 1e-3};
  }

  const Bench& bench_;
  const RunSpec& run_;
  const Reference& reference_;
  double target_;
  double budget_;  ///< Seconds that a serial solve must beat.
  std::optional<SerialChoice> best_;
};

}  // namespace

std::optional<SerialChoice> find_best_serial(const Bench& bench, const RunSpec& run,
                                             const Reference& reference, const SerialChoice& fine,
                                             double target) {
  SerialSearch search(bench, run, reference, fine, target);
  const auto& methods = bench.registry.methods;
  for (std::size_t j = 0; j < methods.size(); ++j) {
    bench.progress.update(static_cast<double>(j) / static_cast<double>(methods.size()));
    // Under stiff damping one slice of an adaptive method can take longer than the whole run.
    if (!methods[j].averages_forward && !(methods[j].adaptive && reference.is_stiff()))
      search.search(methods[j]);
  }
  return search.best();
}

}  // namespace apint
