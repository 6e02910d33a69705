#include "suite/run/reference_solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "integrators/methods.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

/// Odeint's tolerance, unless an accuracy is asked for. That of its check is a tenth.
constexpr double usual_tolerance = 1e-13, least_tolerance = 1e-14;
/// The errors of many steps add up, so the first tolerance is this share of the accuracy asked for.
constexpr double tolerance_share = 1e-3;
/// Unless an accuracy is asked for, ETDRK4 has converged once halving its step changes the solution
/// by no more than this.
constexpr double halving_change = 1e-8;
constexpr int most_halvings = 11;
/// The nodes of Odeint's step are as close as those of a Runge–Kutta step that is so many times
/// shorter.
constexpr double steps_per_odeint_step = 2;
/// The tolerance is relative to the largest field. One below this share of it gets shorter steps,
/// until it has this accuracy too.
constexpr double small_field = 1e-4, field_accuracy = 1e-7;
constexpr int most_field_halvings = 6;

/// The reference has blown up if it overflows, or if it outgrows its expected size by this factor
/// and the check disagrees.
constexpr double blow_up = 1e8, largest_mode = 1e300;

/// Each field changed in its last digits. Two solutions from the same bits can share their
/// rounding, and would then agree where an instability has amplified it.
State nudged(const Problem& problem, ConstModes u) {
  std::vector<double> values = fields_of(problem, u);
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): results must repeat.
  for (std::size_t start = 0; start < values.size(); start += problem.points()) {
    const std::span field = std::span(values).subspan(start, problem.points());
    const double size = 1e-15 * max_norm(field);
    for (double& value : field) value += size * (static_cast<double>(random() % 2001) / 1000 - 1);
  }
  return state_of(problem, values);
}

/// The step of ETDRK4 before any halving. It resolves growth, and the waves that live for several
/// periods: two steps that both missed those could agree and be wrong.
double first_step(const Problem& problem, double duration) {
  double rate = 1000 / duration;
  for (std::size_t j = 0; j < problem.modes(); ++j) {
    const Complex a = eigenvalue(problem, j);
    if (std::abs(a.imag()) > -10 * a.real()) rate = std::max({rate, std::abs(a.imag()), a.real()});
  }
  return 2 / rate;
}

/// Goes from one output time to the next. The gaps vary in length, if only by rounding.
class GapSolver {
 public:
  /// It takes `multiple` times the steps that `spec` asks for.
  GapSolver(const Problem& problem, std::span<const OutputTime> times, SolverSpec spec,
            std::int64_t multiple)
      : times_(times), solver_(problem, std::move(spec)), multiple_(multiple) {}

  void advance(Modes u, int output) {
    const double start = output == 0 ? 0 : times_[output - 1].time;
    const double gap = times_[output].time - start;
    if (gap == 0) return;
    if (gap != gap_)
      across_ = solver_.slice_solver(gap, solver_.spec().step.count(gap, start) * multiple_);
    gap_ = gap;
    const Crossing crossing{u, output, start};
    across_.advance({&crossing, 1}, 1);
  }

 private:
  std::span<const OutputTime> times_;
  Solver solver_;
  std::int64_t multiple_;
  double gap_ = 0;
  SliceSolver across_;
};

/// Stores each state on the rank that holds its slice.
class StoreStates : public Hook {
 public:
  explicit StoreStates(std::span<const OutputTime> times) : times_(times) {}

  [[nodiscard]] std::optional<int> receiver(int output) const override {
    return times_[output].states->holder(times_[output].slice);
  }
  void on_slice(int output, ConstModes u) override {
    std::ranges::copy(u, (*times_[output].states)[times_[output].slice].begin());
  }

 private:
  std::span<const OutputTime> times_;
};

/// Calls a function at each pause with the states since the last one, which rank 0 collects.
class CollectStates : public Hook {
 public:
  explicit CollectStates(std::function<void(ConstModes)> take) : take_(std::move(take)) {}

  [[nodiscard]] std::optional<int> receiver(int /*output*/) const override { return 0; }
  void on_slice(int /*output*/, ConstModes u) override {
    states_.insert(states_.end(), u.begin(), u.end());
  }
  void on_pause(bool /*iteration_ended*/) override {
    take_(states_);
    states_.clear();
  }

 private:
  std::function<void(ConstModes)> take_;
  State states_;
};

/// Rank 0 makes the solution and rank 1, if there is one, a second that checks it. At each pause
/// rank 0 compares them in order, so that no decision depends on when the pauses come.
class ReferenceSolve {
 public:
  ReferenceSolve(const Comm& comm, const InitialValueProblem& ivp,
                 std::span<const OutputTime> times, std::optional<double> accuracy,
                 Checkpoint& checkpoint, Progress& progress)
      : comm_(comm),
        ivp_(ivp),
        checkpoint_(checkpoint),
        progress_(progress),
        times_(times),
        accuracy_(accuracy),
        is_stiff_(ivp.has_stiff_damping()),
        checker_(std::min(1, comm_.size() - 1)),
        stage_(checkpoint.saved().stage.reference.value_or(ReferenceStage())) {
    stage_.halvings = std::clamp(stage_.halvings, 0, most_halvings);
    stage_.field_halvings = std::clamp(stage_.field_halvings, 0, most_field_halvings);
    // A check that did not keep up with the solution is of no use.
    if (stage_.check && stage_.check->done != stage_.solution->done) restart();
  }

  ReferenceSummary solve() {
    SerialState end = pass();
    while (refine(end)) end = pass();
    // Rounding that repeats in each gap can be the same in both solutions.
    const double rounding = std::max(1e-14, 1e-16 * end.done);
    // So can an error that a loose tolerance allows, where damping sets the steps of both.
    const double least = accuracy_ && !is_stiff_ ? std::max(rounding, tolerance()) : rounding;
    return {.method = is_stiff_ ? "etdrk4" : "odeint",
            .tolerance = is_stiff_ ? Number() : tolerance(),
            .step = is_stiff_ ? std::ldexp(longest_step(), -stage_.halvings - 1) : Number(),
            .epsilon = ivp_.spec.epsilon(),
            .duration = times_.back().time,
            .status = end.diverged ? Status::diverged : Status::ok,
            .diverged_at = end.diverged ? times_[end.done].time : Number(),
            .accuracy = if_finite(worse(stage_.difference, least)),
            .checked_until = end.done > 0 ? times_[end.done - 1].time : 0,
            .wall = end.seconds};
  }

 private:
  /// Sets up a finer pass, if the last one calls for it.
  bool refine(const SerialState& end) {
    if (is_too_coarse()) {
      // The excess tells how many refinements are needed at least.
      const double excess = stage_.difference / wanted();
      const double needed = is_stiff_ ? std::log2(excess) / 4 : 1 + std::log10(excess);
      const int more = std::isfinite(needed) ? std::clamp(static_cast<int>(needed), 1, 3) : 1;
      stage_.halvings = std::min(most_halvings, stage_.halvings + more);
    } else if (const Number difference = in_small_fields(); difference && !end.diverged) {
      // Until the steps of the two differ, their agreement says nothing.
      const bool is_tested = is_stiff_ || accuracy_ || stage_.field_halvings > 0;
      const bool is_done = *difference <= std::max(field_accuracy, wanted()) ||
                           *difference > stage_.field_difference / 4;
      if ((is_tested && is_done) || stage_.field_halvings == most_field_halvings) return false;
      ++stage_.field_halvings;
      if (is_tested) stage_.field_difference = *difference;
    } else {
      return false;
    }
    restart();
    return true;
  }

  void restart() {
    stage_.difference = 0;
    stage_.solution = stage_.check = std::nullopt;
    stage_.is_at_floor = false;
  }

  /// The largest relative difference from the check, if there are small fields.
  [[nodiscard]] Number in_small_fields() const {
    const FieldGaps& fields = checkpoint_.saved().reference_fields;
    Number largest;
    for (std::size_t j = 0; j < fields.sizes.size(); ++j) {
      if (fields.share(j) < small_field && !fields.is_rounding(j))
        largest = std::max(largest.value_or(0), fields.relative(j));
    }
    return largest;
  }

  /// With a forcing, the reference samples it as finely as any run, and so sees all that they see.
  [[nodiscard]] double longest_step() const {
    double step = is_stiff_ ? first_step(ivp_.problem, times_.back().time) : times_.back().time;
    if (ivp_.problem.nonlinear_at || stage_.field_halvings > 0)
      step = std::min({step, ivp_.step_for_pulses, steps_per_odeint_step * ivp_.shortest_step});
    return std::ldexp(step, -stage_.field_halvings);
  }

  [[nodiscard]] GapSolver gap_solver(bool is_check) const {
    if (is_stiff_)
      return {ivp_.problem,
              times_,
              {etdrk4_method(), longest_step()},
              (is_check ? 1 : 2) << stage_.halvings};
    SolverSpec odeint{odeint_method(), longest_step(), tolerance()};
    if (is_check) odeint.tolerance = accuracy_ ? tolerance() / 10 : least_tolerance;
    // Both might cross a gap in the same steps, and so hide an error that the tolerance allows.
    return {ivp_.problem, times_, odeint,
            is_check && (accuracy_ || stage_.field_halvings > 0) ? 3 : 1};
  }

  [[nodiscard]] double wanted() const { return accuracy_.value_or(halving_change); }
  /// Odeint is refined by a tenth of its tolerance, where ETDRK4 halves its step.
  [[nodiscard]] double tolerance() const {
    if (!accuracy_) return usual_tolerance;
    return std::max(least_tolerance, *accuracy_ * tolerance_share * std::pow(0.1, stage_.halvings));
  }

  [[nodiscard]] bool may_refine() const {
    const bool has_room = is_stiff_ || (accuracy_ && tolerance() > least_tolerance);
    return has_room && stage_.halvings < most_halvings && !stage_.is_at_floor;
  }
  [[nodiscard]] bool is_too_coarse() const {
    return may_refine() && !(stage_.difference <= wanted());
  }

  /// Ends early if the step proves too coarse.
  SerialState pass() {
    FieldGaps& fields = checkpoint_.saved().reference_fields;
    std::optional<GapSolver> first, second;
    State start;
    comm_.together([&] {
      if (!stage_.solution) fields = FieldGaps::at_start(ivp_.problem, ivp_.distance, ivp_.initial);
      start = nudged(ivp_.problem, ivp_.initial);
      if (comm_.is_root()) first = gap_solver(false);
      if (comm_.rank() == checker_) second = gap_solver(true);
    });
    CheckpointedState solution(checkpoint_, stage_.solution, "reference/solution", ivp_.initial);
    CheckpointedState check(checkpoint_, stage_.check, "reference/check", start);

    SerialSolve plan{.slices = static_cast<int>(times_.size()), .bound = largest_mode};
    if (first || second) {
      plan.advance = [&](Modes u, int j) {
        if (first) first->advance(u, j);
        // The way into a blow-up is slow, and needs no check.
        if (!second || !is_bounded(u, largest_mode)) return;
        second->advance(check.state.u, j);
        checks_.insert(checks_.end(), check.state.u.begin(), check.state.u.end());
      };
    }
    StoreStates store(times_);
    CollectStates comparison(
        [&](ConstModes solved) { compare(check.state, solution.state, solved); });
    ProgressHook show(
        progress_,
        "reference solution" +
            (is_stiff_ ? fmt::format(", step halved {} times", stage_.halvings + 1) : ""));
    CheckpointHook save(checkpoint_, [&] {
      stage_.solution = solution.refresh();
      stage_.check = check.refresh();
      return Stage{.reference = stage_};
    });
    plan.hooks = {&store, &comparison, &show, &save};
    plan.goes_on = [&] { return !is_too_coarse(); };
    previous_ = solution.state.u;
    solve_serially(comm_, plan, solution.state);
    fields = fields.of_all(comm_);
    return solution.state;
  }

  /// Compares the states that the two have reached since the last pause.
  void compare(SerialState& check, SerialState& solution, ConstModes solved) {
    constexpr int check_tag = 12;
    const std::size_t modes = check.u.size();
    checks_.resize(comm_.rank() <= checker_ ? (solution.done - check.done) * modes : 0);
    if (checker_ > 0 && comm_.rank() == checker_) comm_.send(checks_, 0, check_tag);
    if (checker_ > 0 && comm_.is_root()) comm_.receive(checks_, checker_, check_tag);
    comm_.on_root([&] {
      for (std::size_t at = 0; at < checks_.size(); at += modes) {
        const ConstModes u = std::span(checks_).subspan(at, modes);
        const ConstModes end = solved.subspan(at, modes);
        const double difference = ivp_.distance.across(previous_, u, end);
        // A value that is merely large is the same in both.
        if (!(difference < 0.1) && max_norm(parts_of(end)) > blow_up * ivp_.expected_size) {
          solution.diverged = true;
          solution.done = check.done;
          break;
        }
        FieldGaps& fields = checkpoint_.saved().reference_fields;
        ivp_.distance.raise_by_field(fields.gaps, fields.sizes);
        note(check.done++, difference);
        std::ranges::copy(u, check.u.begin());
        std::ranges::copy(end, previous_.begin());
      }
      // Under stiff damping a blow-up is blamed on the step for as long as that can be halved.
      if (solution.diverged && is_stiff_ && may_refine()) note(solution.done, HUGE_VAL);
    });
    check.done = solution.done = comm_.from_root(solution.done);
    solution.diverged = comm_.from_root(solution.diverged);
    stage_ = comm_.from_root(stage_);
    checks_.clear();
  }

  void note(int output, double difference) {
    if (is_too_coarse()) return;
    stage_.difference = worse(stage_.difference, difference);
    if (!is_too_coarse()) return;
    // If the two differ as early and as much as with the longer step, the cause is amplified
    // rounding.
    const std::optional<Disagreement>& before = stage_.disagreement;
    stage_.is_at_floor = is_stiff_ && before && difference < 1e-4 &&
                         (output < before->output ||
                          (output == before->output && difference > before->difference / 2));
    stage_.disagreement = {output, difference};
  }

  const Comm& comm_;
  const InitialValueProblem& ivp_;
  Checkpoint& checkpoint_;
  Progress& progress_;
  std::span<const OutputTime> times_;
  std::optional<double> accuracy_;
  bool is_stiff_;
  int checker_;
  ReferenceStage stage_;
  State previous_;  ///< The solution where it was last compared.
  State checks_;    ///< The states of the check since the last pause.
};

}  // namespace

ReferenceSummary solve_reference(const Comm& comm, const InitialValueProblem& ivp,
                                 std::span<const OutputTime> times, std::optional<double> accuracy,
                                 Checkpoint& checkpoint, Progress& progress) {
  return ReferenceSolve(comm, ivp, times, accuracy, checkpoint, progress).solve();
}

}  // namespace apint
