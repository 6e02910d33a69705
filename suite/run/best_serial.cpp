#include "suite/run/best_serial.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "suite/run/entry.hpp"
#include "suite/run/serial_trial.hpp"

namespace apint {
namespace {

/// The least effort that is accurate enough is found to this factor.
constexpr double precision = 1.03;
/// Short timings are good to this factor. Solves within it of the best are timed again, at length.
constexpr double slack = 1.25;
/// A solve that took more than this multiple of its steps' median cost was kept waiting.
constexpr double undisturbed = 1.1;
/// No choice is followed past this multiple of the fine solver's cost.
constexpr double dearest = 8;
/// The tables of triads of all trials may take this multiple of the time to beat.
constexpr double all_tables = 6;

/// A choice, and what is known of it.
struct Candidate {
  SerialMethod choice;
  double failed = 0;   ///< The greatest effort that was not accurate.
  double ceiling = 0;  ///< Greater efforts are too slow.
  double effort = 0;   ///< That of the last trial.
  SerialTrial last{};
};

/// A race. The next trial is always the cheapest that any choice has left, at twice its last
/// effort, so the first to be accurate is nearly the best, and sets a tight limit for the others.
class SerialSearch {
 public:
  SerialSearch(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
               const Reference& reference, const PararealRun& entry, Checkpoint& checkpoint)
      : comm_(comm),
        ivp_(ivp),
        checkpoint_(checkpoint),
        run_(run),
        reference_(reference),
        target_(std::max(entry.error.value(), reference.accuracy())),
        fine_(known(grade_alone(innermost(run.fine)), entry.fine, entry.fine_error, fine_solver_)) {
    const double quiet = entry.costs.value().fine_step.value_or(HUGE_VAL) * fine_.steps_per_slice;
    fine_.trial_seconds = std::min(entry.serial_fine.value(), undisturbed * quiet * run.slices);
    limit_ = (fine_.error <= target_ ? slack : dearest) * fine_.cost(run.slices);
    // If iterating has gained nothing, the coarse solver alone is as accurate.
    if (const Number error = entry.history.front().error_vs_reference;
        error && *error <= target_ && !run.coarse->nested) {
      std::optional<Solver> solver;
      qualify(known(*run.coarse, entry.coarse, error, solver));
    }
    // Until it has been measured: a fraction of a microsecond for each pair of modes.
    triad_setup_ = 1e-7 * std::pow(static_cast<double>(ivp.problem.modes()), 2);
  }

  std::optional<BestSerial> search(std::span<const Integrator> methods, Progress& progress) {
    std::vector<Candidate> field;
    for (const SerialMethod& choice : serial_methods_for(ivp_.problem, methods, run_))
      field.push_back({.choice = choice, .ceiling = choice.most_effort});
    const auto size = static_cast<double>(field.size());
    while (!field.empty()) {
      progress.update(1 - static_cast<double>(field.size()) / size);
      const auto next =
          std::ranges::min_element(field, {}, [this](const Candidate& c) { return next_cost(c); });
      if (!advance(*next)) field.erase(next);
    }
    return winner();
  }

 private:
  /// A solve that the run itself has made. Rank 0 gets its solver.
  SerialTrial known(SolverSpec spec, const SolverSummary& summary, Number error,
                    std::optional<Solver>& solver) const {
    SerialTrial solve{.solver = std::move(spec),
                      .error = error.value_or(HUGE_VAL),
                      .steps_per_slice = summary.steps_per_slice.value_or(1)};
    if (!solve.solver.method.adaptive) solve.solver.step = summary.step.value();
    comm_.on_root([&] {
      solve.setup = build(solve, solver);
      solve.step_seconds = quiet_step_seconds(ivp_.initial, use_of(solve, *solver));
    });
    solve.setup = comm_.from_root(solve.setup);
    solve.step_seconds = comm_.from_root(solve.step_seconds);
    return solve;
  }

  void qualify(SerialTrial solve) {
    limit_ = std::min(limit_, slack * solve.cost(run_.slices));
    finalists_.push_back(std::move(solve));
  }

  /// Returns the seconds that it took.
  double build(const SerialTrial& solve, std::optional<Solver>& solver) const {
    const double start = now();
    const Propagator made =
        solver.emplace(ivp_.problem, solve.solver).propagator(solve.stride * run_.slice_length);
    return now() - start;
  }

  [[nodiscard]] SolverInUse use_of(const SerialTrial& solve, const Solver& solver) const {
    return {solver, solve.stride * run_.slice_length, solve.stride * solve.steps_per_slice};
  }

  [[nodiscard]] double next_cost(const Candidate& c) const {
    if (c.effort == 0) return c.choice.window > 0 ? triad_setup_ : 0;
    return 2 * c.last.cost(run_.slices) - c.last.setup;
  }

  /// Makes one trial, or all that are left once one is accurate. False if the choice is finished.
  bool advance(Candidate& c) {
    if (c.choice.window > 0 && (triad_setup_ > limit_ || tables_ > all_tables * limit_))
      return false;
    double effort = std::min(c.failed > 0 ? 2 * c.failed : 1, c.ceiling);
    if (c.effort > 0) {
      const double solve = c.last.cost(run_.slices) - c.last.setup;
      effort = std::min(effort, 0.999 * c.effort * (limit_ - c.last.setup) / solve);
    }
    if (!(effort >= c.choice.least_effort) || whole(c, effort) < precision * c.failed) return false;
    switch (attempt(c, effort)) {
      case TrialEnd::accurate:
        refine(c);
        return false;
      case TrialEnd::inaccurate:
        c.failed = c.effort;
        return true;
      case TrialEnd::too_slow:
        c.ceiling = 0.8 * c.effort;
        return true;
      case TrialEnd::refused:
        break;
    }
    return false;
  }

  /// Aims by the method's order, and bisects where that has misled.
  void refine(Candidate& c) {
    SerialTrial best = c.last;
    double passed = c.effort;
    while (passed > precision * c.failed && passed > c.choice.least_effort) {
      const double aim =
          1.01 * passed * std::pow(best.error / target_, 1.0 / c.choice.method.order);
      const double wanted = aim > c.failed || c.failed == 0
                                ? std::clamp(aim, passed / 8, passed / precision)
                                : std::sqrt(c.failed * passed);
      double effort = whole(c, std::max(wanted, c.choice.least_effort));
      if (effort <= c.failed) effort = whole(c, (c.failed + passed) / 2);
      if (effort <= c.failed || effort >= passed) break;
      if (attempt(c, effort, HUGE_VAL) == TrialEnd::accurate) {
        best = c.last;
        passed = effort;
      } else {
        c.failed = effort;
      }
    }
    qualify(std::move(best));
  }

  [[nodiscard]] double whole(const Candidate& c, double effort) const {
    return c.choice.method.adaptive ? effort : solve_at(c.choice, effort, run_, 1).steps_per_slice;
  }

  TrialEnd attempt(Candidate& c, double effort, Number seconds = {}) {
    SerialTrial solve = solve_at(c.choice, effort, run_, c.last.steps_per_slice);
    // The cost of a step is known once it has been timed among many. That of an average varies.
    if (c.choice.window == 0 && c.last.steps_per_slice * c.last.stride >= 8)
      solve.step_seconds = c.last.step_seconds;
    const double start = now();
    const TrialEnd end = try_solve(comm_, ivp_, checkpoint_, run_, reference_,
                                   {target_, seconds.value_or(limit_)}, solve);
    if (c.choice.window > 0) {
      triad_setup_ = end == TrialEnd::refused ? comm_.from_root(now() - start) : solve.setup;
      tables_ += triad_setup_;
    } else if (c.effort > 0) {
      solve.setup = std::min(solve.setup, c.last.setup);
      solve.step_seconds = std::min(solve.step_seconds, c.last.step_seconds);
    }
    c.effort = whole(c, effort);
    c.last = std::move(solve);
    return end;
  }

  /// A finalist is timed in turn with the fine solver, since the machine's speed may have changed
  /// between their solves. If its own solve was faster still, that counts: noise must not flatter.
  void time_again(SerialTrial& solve) {
    std::optional<Solver> solver;
    solve.setup = std::min(solve.setup, build(solve, solver));
    const SolverInUse use = use_of(solve, *solver);
    const double stretch = coarse_slice_in_fine_steps(sample_costs(
        Comm::alone(), Comm::alone(), ivp_.initial, use_of(fine_, *fine_solver_), &use));
    solve.trial_seconds = std::min(
        solve.trial_seconds, fine_.trial_seconds * stretch / solve.stride / fine_.steps_per_slice);
  }

  std::optional<BestSerial> winner() {
    const SerialTrial* best = fine_.error <= target_ ? &fine_ : nullptr;
    for (SerialTrial& solve : finalists_) {
      if (solve.cost(run_.slices) > limit_) continue;
      comm_.on_root([&] { time_again(solve); });
      solve.setup = comm_.from_root(solve.setup);
      solve.trial_seconds = comm_.from_root(solve.trial_seconds);
      if (best == nullptr || solve.setup + solve.trial_seconds < best->setup + best->trial_seconds)
        best = &solve;
    }
    if (best == nullptr) return std::nullopt;
    const SolverSpec& spec = best->solver;
    return BestSerial{.method = spec.method.name,
                      .step = spec.method.adaptive ? Number() : spec.step,
                      .tolerance = spec.method.adaptive ? spec.tolerance : Number(),
                      .error = best->error,
                      .seconds = best->trial_seconds,
                      .setup = best->setup,
                      .window = spec.averaging ? spec.averaging->window : Number(),
                      .cutoff = spec.averaging ? spec.averaging->cutoff : Number(),
                      .stride = best->stride > 1 ? best->stride : Count()};
  }

  const Comm& comm_;
  const InitialValueProblem& ivp_;
  Checkpoint& checkpoint_;
  const RunSpec& run_;
  const Reference& reference_;
  double target_;
  std::optional<Solver> fine_solver_;  ///< On rank 0.
  SerialTrial fine_;
  double limit_ = 0;                     ///< Quiet seconds that a solve must beat.
  double triad_setup_ = 0, tables_ = 0;  ///< Seconds for the last table, and for all so far.
  std::vector<SerialTrial> finalists_;
};

}  // namespace

std::optional<BestSerial> find_best_serial(const Comm& comm, const InitialValueProblem& ivp,
                                           const RunSpec& run, const Reference& reference,
                                           const PararealRun& entry,
                                           std::span<const Integrator> methods,
                                           Checkpoint& checkpoint, Progress& progress) {
  progress.start(run.name + ": search for the best serial method");
  return SerialSearch(comm, ivp, run, reference, entry, checkpoint).search(methods, progress);
}

}  // namespace apint
