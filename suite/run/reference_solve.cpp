#include "suite/run/reference_solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "integrators/methods.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

constexpr double odeint_tolerance = 1e-13;
constexpr double odeint_check_tolerance = 1e-14;
/// ETDRK4 has converged once halving its step changes the solution by no more than this.
constexpr double halving_change = 1e-8;
constexpr int most_halvings = 11;

/// Each field changed in its last digits. Two solutions from the same bits can share their
/// rounding, and would then agree where an instability has amplified it.
State nudged(const Problem& problem, ConstModes u) {
  std::vector<double> values = fields_of(problem, u);
  std::minstd_rand dice;  // NOLINT(cert-msc32-c,cert-msc51-cpp): results must repeat.
  for (std::size_t start = 0; start < values.size(); start += problem.points()) {
    const std::span field = std::span(values).subspan(start, problem.points());
    const double size = 1e-15 * max_norm(field);
    for (double& value : field) value += size * (static_cast<double>(dice() % 2001) / 1000 - 1);
  }
  return state_of(problem, values);
}

/// The step of ETDRK4 before any halving. It resolves growth, and the waves that live for several
/// periods: two steps that both missed those could agree and be wrong.
double first_step(const Problem& problem, double duration) {
  double rate = 100;
  for (std::size_t j = 0; j < problem.modes(); ++j) {
    const Complex a = eigenvalue(problem, j);
    if (std::abs(a.imag()) > -10 * a.real()) rate = std::max({rate, std::abs(a.imag()), a.real()});
  }
  return std::min(2 / rate, duration / 4);
}

/// Goes from stop to stop. The gaps vary in length, if only by rounding.
class GapCrosser {
 public:
  GapCrosser(const Problem& problem, std::span<const Stop> stops, SolverSpec spec, int halvings)
      : stops_(stops), solver_(problem, std::move(spec)), halvings_(halvings) {}

  void advance(Modes u, int stop) {
    const double start = stop == 0 ? 0 : stops_[stop - 1].time;
    const double gap = stops_[stop].time - start;
    if (gap == 0) return;
    if (gap != gap_)
      across_ = solver_.slice_solver(gap, steps_in(gap, solver_.spec().step) << halvings_);
    gap_ = gap;
    const Crossing crossing{u, stop, start};
    across_.advance({&crossing, 1}, 1);
  }

 private:
  std::span<const Stop> stops_;
  Solver solver_;
  int halvings_;
  double gap_ = 0;
  SliceSolver across_;
};

/// Rank 0 makes the solution and rank 1, if there is one, the check. After each stretch of stops
/// rank 0 compares them in order, so that no decision depends on where the stretches end.
class ReferenceSolve {
 public:
  ReferenceSolve(const Bench& bench, std::span<const Stop> stops)
      : bench_(bench),
        comm_(bench.comm),
        instance_(bench.instance),
        stops_(stops),
        is_stiff_(has_stiff_damping(instance_.problem)),
        step_(first_step(instance_.problem, stops.back().time)),
        checker_(std::min(1, comm_.size() - 1)),
        stage_(bench.journal.notes().stage.reference.value_or(ReferenceStage())) {
    stage_.halvings = std::clamp(stage_.halvings, 0, most_halvings);
    // A check that did not keep up with the solution is of no use.
    if (stage_.check && stage_.check->done != stage_.solution->done)
      stage_ = {.halvings = stage_.halvings};
  }

  ReferenceSummary solve() {
    SerialState end = pass();
    while (is_too_coarse()) {
      // Fourth order tells how many halvings are needed at least.
      const double needed = std::log2(stage_.difference / halving_change) / 4;
      const int more = std::isfinite(needed) ? std::clamp(static_cast<int>(needed), 1, 3) : 1;
      stage_ = {.halvings = std::min(most_halvings, stage_.halvings + more),
                .parting = stage_.parting};
      end = pass();
    }
    // Rounding that repeats in each gap can be the same in both solutions.
    const double rounding = std::max(1e-14, 1e-16 * end.done);
    return {.method = is_stiff_ ? "etdrk4" : "odeint",
            .tolerance = is_stiff_ ? Number() : odeint_tolerance,
            .step = is_stiff_ ? std::ldexp(step_, -stage_.halvings - 1) : Number(),
            .epsilon = instance_.spec.epsilon(),
            .duration = stops_.back().time,
            .status = end.diverged ? Status::diverged : Status::ok,
            .diverged_at = end.diverged ? stops_[end.done].time : Number(),
            .accuracy = if_finite(worse(stage_.difference, rounding)),
            .checked_until = end.done > 0 ? stops_[end.done - 1].time : 0,
            .wall = end.seconds};
  }

 private:
  [[nodiscard]] GapCrosser crosser(double tolerance, int halvings) const {
    if (is_stiff_) return {instance_.problem, stops_, {etdrk4_method(), step_}, halvings};
    return {instance_.problem, stops_, {odeint_method(), stops_.back().time, tolerance}, 0};
  }

  [[nodiscard]] bool may_halve() const {
    return is_stiff_ && stage_.halvings < most_halvings && !stage_.is_at_floor;
  }
  [[nodiscard]] bool is_too_coarse() const {
    return may_halve() && !(stage_.difference <= halving_change);
  }

  /// Ends early if the step proves too coarse.
  SerialState pass() {
    bench_.progress.start(
        fmt::format("{}: reference solution{}", bench_.descriptor.name,
                    is_stiff_ ? fmt::format(", step halved {} times", stage_.halvings + 1) : ""));
    std::optional<GapCrosser> first, second;
    State start;
    comm_.together([&] {
      start = nudged(instance_.problem, instance_.initial);
      if (comm_.is_root()) first = crosser(odeint_tolerance, stage_.halvings + 1);
      if (comm_.rank() == checker_) second = crosser(odeint_check_tolerance, stage_.halvings);
    });
    SavedMarch solution(bench_.journal, stage_.solution, "reference/solution", instance_.initial);
    SavedMarch check(bench_.journal, stage_.check, "reference/check", start);

    SerialSolve plan{.slices = static_cast<int>(stops_.size()), .bound = instance_.bound};
    if (first || second) {
      plan.advance = [&](Modes u, int j) {
        if (first) first->advance(u, j);
        // The way into a blow-up is slow, and needs no check.
        if (!second || !is_bounded(u, instance_.bound)) return;
        second->advance(check.state.u, j);
        checks_.insert(checks_.end(), check.state.u.begin(), check.state.u.end());
      };
    }
    plan.observe = [&](int /*stop*/, ConstModes u) {
      solved_.insert(solved_.end(), u.begin(), u.end());
    };
    plan.holder = [&](int j) { return owner_of(stops_[j].slice, comm_.size()); };
    plan.deliver = [&](int j, ConstModes u) {
      std::ranges::copy(u, (*stops_[j].states)[stops_[j].slice].begin());
    };
    plan.pause = [&] {
      compare(check.state, solution.state);
      if (is_too_coarse()) return false;
      bench_.progress.update(stops_[std::max(0, solution.state.done - 1)].time /
                             stops_.back().time);
      bench_.journal.pause(false, [&] {
        stage_.solution = solution.refresh();
        stage_.check = check.refresh();
        bench_.journal.notes().stage = {.reference = stage_};
      });
      return true;
    };
    solve_serially(comm_, plan, solution.state);
    return solution.state;
  }

  /// Takes the check up to the solution.
  void compare(SerialState& check, const SerialState& solution) {
    constexpr int check_tag = 12;
    const std::size_t modes = check.u.size();
    checks_.resize(comm_.rank() <= checker_ ? (solution.done - check.done) * modes : 0);
    if (checker_ > 0 && comm_.rank() == checker_) comm_.send(checks_, 0, check_tag);
    if (checker_ > 0 && comm_.is_root()) comm_.receive(checks_, checker_, check_tag);
    comm_.on_root([&] {
      for (std::size_t at = 0; at < checks_.size(); at += modes) {
        const ConstModes u = std::span(checks_).subspan(at, modes);
        note(check.done++, instance_.distance(u, std::span(solved_).subspan(at, modes)));
        std::ranges::copy(u, check.u.begin());
      }
      // Under stiff damping a blow-up is blamed on the step for as long as that can be halved.
      if (solution.diverged && may_halve()) note(solution.done, HUGE_VAL);
    });
    check.done = solution.done;
    stage_ = comm_.from_root(stage_);
    checks_.clear();
    solved_.clear();
  }

  void note(int stop, double difference) {
    if (is_too_coarse()) return;
    stage_.difference = worse(stage_.difference, difference);
    if (!is_too_coarse()) return;
    // If the two part as early and as far as with the longer step, they part by amplified rounding.
    const std::optional<Parting>& before = stage_.parting;
    stage_.is_at_floor =
        before && difference < 1e-4 &&
        (stop < before->stop || (stop == before->stop && difference > before->difference / 2));
    stage_.parting = {stop, difference};
  }

  const Bench& bench_;
  const Comm& comm_;
  Instance& instance_;
  std::span<const Stop> stops_;
  bool is_stiff_;
  double step_;
  int checker_;
  ReferenceStage stage_;
  State solved_, checks_;  ///< At the stops of this stretch.
};

}  // namespace

bool has_stiff_damping(const Problem& problem) {
  const double most = 5 * std::max(max_norm(problem.frequencies) / problem.epsilon, 100.0);
  return std::ranges::any_of(problem.damping, [most](double rate) { return -rate > most; });
}

ReferenceSummary solve_reference(const Bench& bench, std::span<const Stop> stops) {
  return ReferenceSolve(bench, stops).solve();
}

}  // namespace apint
