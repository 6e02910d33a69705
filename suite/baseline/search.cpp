#include "suite/baseline/search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "averages/triad_plan.hpp"
#include "integrators/methods.hpp"
#include "libcore/linear.hpp"
#include "suite/baseline/efforts.hpp"

namespace apint::baseline {
namespace {

/// Efforts that were found for one target keep their shape for targets within this factor.
constexpr double same_shape = 4;
constexpr int most_probes = 12, most_failures = 30, most_trials = 12;

/// So many seconds of search are worth it however short the solve.
constexpr double least_budget = 0.15;

/// The search may cost this many solves of the winner. It refines the steps only within that.
double budget_in_solves(double solve_seconds) {
  return std::clamp(60 / solve_seconds, 5.0, 28.0);
}

}  // namespace

SerialSearch::SerialSearch(const TrialProblem& problem, std::span<const Integrator> integrators,
                           bool adaptive)
    : solver_(problem),
      problem_(problem.problem),
      // Until it has been measured: a fraction of a microsecond for each pair of modes.
      table_seconds_(1e-7 * std::pow(static_cast<double>(problem_.modes()), 2)) {
  for (const Integrator& method : integrators) {
    if (method.averages_forward || (method.adaptive && !adaptive)) continue;
    candidates_.push_back({.method = {method}, .efforts = all_equal(method.adaptive ? 0.6 : 16)});
  }
  if (problem_.modes() > triad_limits(problem_).on_request) return;
  // The smallest table comes first, and tells what the others would cost.
  for (const double window : {4, 2, 1}) {
    for (const double cutoff : {0.1, 1e-3})
      candidates_.push_back({.method = {oifs_method(), window, cutoff}, .efforts = all_equal(16)});
  }
}

void SerialSearch::search(const Slicing& slicing, double target, double most_seconds) {
  slicing_ = slicing;
  target_ = target;
  most_seconds_ = most_seconds;
  spent_before_ = solver_.spent();
  spent_on_averages_ = 0;
  trials_before_ = std::ssize(trials_);
  if (const auto known = best();
      known && known->trial->error() > target / std::pow(effort_precision, 2))
    return;

  for (Candidate& candidate : candidates_) begin(candidate);
  race();
  const std::optional<Found> leader = best();
  if (!leader) return;
  // Steps that were refined for a like target need little more.
  const bool is_new = target < polished_for_ / same_shape;
  if (is_new) polished_for_ = target;
  polish(candidate_of(*leader->trial), *leader->trial, is_new ? 0.7 : 0.25);
  const Trial& polished = *best().value_or(*leader).trial;
  challenge(polished);
  const Trial& winner = *best().value_or(*leader).trial;
  if (winner.settings.method != polished.settings.method)
    polish(candidate_of(winner), winner, 0.85);
}

void SerialSearch::begin(Candidate& candidate) const {
  candidate.trials = candidate.failures = 0;
  candidate.is_done = false;
  candidate.failed = candidate.passed = std::nullopt;
  if (target_ >= candidate.shaped_for / same_shape && candidate.shaped_for > 0) return;
  candidate.probes = 0;
  candidate.is_settled = {};
  candidate.shaped_for = target_;
}

/// The next work is always on the method that looks cheapest. Estimates start low and rise with
/// each failure, so a poor method is dropped after a few short solves.
void SerialSearch::race() {
  while (true) {
    Candidate* next = nullptr;
    for (Candidate& candidate : candidates_) {
      if (candidate.is_out || candidate.is_done) continue;
      if (next == nullptr || estimate(candidate) < estimate(*next)) next = &candidate;
    }
    if (next == nullptr || estimate(*next) * effort_precision > seconds_to_beat()) return;
    const SerialMethod& method = next->method;
    const double before = solver_.spent();
    if (method.window > 0) {
      // A window shorter than the fastest period leaves N as it is, at a higher cost.
      const double periods = method.window * slicing_.duration() / next->efforts[0] *
                             fastest_rate(problem_) / (2 * std::numbers::pi);
      next->is_out = periods < 1;
      next->is_done =
          spent_on_averages_ > (budget_in_solves(estimate(*next)) - 3) / 2 * estimate(*next);
      if (next->is_out || next->is_done) continue;
    }
    // For an average, a probe would cost a table of its own.
    if (next->probes < most_probes && method.window == 0) {
      probe(*next);
    } else {
      try_whole(*next);
    }
    if (method.window > 0) {
      spent_on_averages_ += solver_.spent() - before;
      table_seconds_ = solver_.cost(method, {}, slicing_);
    }
  }
}

/// Gives the efforts their shape: each stretch gets what a short solve in it needs.
void SerialSearch::probe(Candidate& candidate) {
  const SerialMethod& method = candidate.method;
  Efforts& efforts = candidate.efforts;
  ByStretch<bool> wanted{};
  for (int k = 0; k < stretches; ++k)
    wanted.at(k) = !candidate.is_settled.at(k) && slicing_.stretch(k).count() > 0;
  const Efforts asked = efforts;
  const auto errors = solver_.probe(method, efforts, slicing_, wanted);
  candidate.is_out = !errors;
  if (!errors) return;

  bool is_shaped = true;
  for (int k = 0; k < stretches; ++k) {
    if (slicing_.stretch(k).count() == 0) efforts.at(k) = efforts.at(k - 1);
    if (!wanted.at(k)) continue;
    const double growth = growth_for(errors->at(k), target_, method.integrator.order);
    // After a jump that went too far it comes back at most half way: there may be a limit of
    // stability.
    efforts.at(k) *= candidate.probes == 0 ? growth : std::max(growth, 0.7);
    if (growth < 1) efforts.at(k) = std::min(efforts.at(k), asked.at(k));
    candidate.is_settled.at(k) = growth < 1.3;
    is_shaped = is_shaped && candidate.is_settled.at(k);
  }
  if (method.has_one_effort()) efforts = all_equal(std::ranges::max(efforts));
  candidate.probes = is_shaped ? most_probes : candidate.probes + 1;
}

/// Tries the whole interval, and moves the efforts to where the errors say that they suffice.
void SerialSearch::try_whole(Candidate& candidate) {
  const SerialMethod& method = candidate.method;
  // In a short solve, setting up a step for each stretch may cost more than it saves.
  const Efforts level = all_equal(mean_effort(candidate.efforts, slicing_));
  if (solver_.cost(method, level, slicing_) < 0.8 * estimate(candidate)) candidate.efforts = level;

  const Settings settings = solver_.settings(method, candidate.efforts, slicing_);
  // Beyond this error the method would lose, or the trial would say no more.
  const double room = std::min(1.5, seconds_to_beat() / estimate(candidate));
  Restarts restarts;
  const Trial& trial = solve(settings, target_ * std::pow(room, method.integrator.order), restarts);
  candidate.is_out = trial.is_refused;
  const bool passes = trial.error() <= target_;
  (passes ? candidate.passed : candidate.failed) = efforts_made(trial, slicing_);

  if (!passes && candidate.passed && trial.solver.step.varies()) {
    fit(trial, restarts);
    candidate.is_done = true;
    candidate.efforts = *candidate.passed;
    return;
  }

  Efforts next = needed_efforts(trial, slicing_, target_);
  const auto work = [&](const Efforts& efforts) { return mean_effort(efforts, slicing_); };
  if (!candidate.passed) {
    // An error may have a floor, as that of an average has. So each failure makes the next jump
    // longer.
    const double least = method.window > 0
                             ? std::clamp(max_norm(trial.errors) / target_, 1.2, 2.0)
                             : std::min(2.0, 1 + std::ldexp(0.005, candidate.failures++));
    next = scaled(next, std::max(1.0, least * work(*candidate.failed) / work(next)));
  }
  if (candidate.passed && candidate.failed &&
      (work(next) < effort_precision * work(*candidate.failed) ||
       (!passes && work(next) > work(*candidate.passed)))) {
    // The order has misled, so the gap is halved.
    for (int k = 0; k < stretches; ++k)
      next.at(k) = std::sqrt(candidate.passed->at(k) * candidate.failed->at(k));
  }
  // Where the steps are few, a small change may leave their number as it was.
  while (!candidate.passed && was_tried(solver_.settings(method, next, slicing_)))
    next = scaled(next, effort_precision);
  candidate.trials += candidate.passed ? 1 : 0;
  candidate.is_done = candidate.passed && (was_tried(solver_.settings(method, next, slicing_)) ||
                                           candidate.trials >= most_trials || !has_budget() ||
                                           effort_precision * work(next) > work(*candidate.passed));
  candidate.efforts = candidate.is_done ? *candidate.passed : next;
  // An adaptive method at its least tolerance fails for ever at the same cost.
  if (candidate.failures > most_failures) candidate.is_done = true;
}

const Trial& SerialSearch::solve(const Settings& settings, double give_up, Restarts& restarts,
                                 const Trial* earlier) {
  return trials_
      .emplace_back(slicing_, solver_.solve(settings, slicing_, give_up, seconds_to_beat(),
                                            restarts, earlier))
      .second;
}

/// In this search.
bool SerialSearch::was_tried(const Settings& settings) const {
  if (settings.method->integrator.adaptive) return false;
  const ByStretch<std::int64_t> steps = TrialSolver::steps_of(settings, slicing_);
  return std::any_of(std::next(trials_.begin(), trials_before_), trials_.end(),
                     [&](const auto& entry) {
                       const Trial& trial = entry.second;
                       return trial.settings.method == settings.method &&
                              trial.settings.stride == settings.stride && trial.steps == steps;
                     });
}

double SerialSearch::estimate(const Candidate& candidate) const {
  const double seconds = solver_.cost(candidate.method, candidate.efforts, slicing_);
  return seconds == 0 && candidate.method.window > 0 ? table_seconds_ : seconds;
}

std::vector<SerialSearch::Found> SerialSearch::accurate(const Slicing& slicing,
                                                        double target) const {
  std::vector<Found> found;
  for (const auto& [own, trial] : trials_) {
    if (own != slicing || !(trial.error() <= target)) continue;
    const Found entry{&trial, solver_.cost(trial)};
    const auto same = std::ranges::find(found, trial.settings.method,
                                        [](const Found& f) { return f.trial->settings.method; });
    if (same == found.end()) {
      found.push_back(entry);
    } else if (entry.cost < same->cost) {
      *same = entry;
    }
  }
  return found;
}

std::optional<SerialSearch::Found> SerialSearch::best() const {
  const std::vector<Found> found = accurate(slicing_, target_);
  if (found.empty()) return std::nullopt;
  return std::ranges::min(found, {}, &Found::cost);
}

double SerialSearch::seconds_to_beat() const {
  const std::optional<Found> found = best();
  return found ? std::min(most_seconds_, found->cost) : most_seconds_;
}

bool SerialSearch::has_budget(double share) const {
  const double solve = seconds_to_beat();
  return solver_.spent() - spent_before_ <
         share * std::max(least_budget, budget_in_solves(solve) * solve);
}

SerialSearch::Candidate& SerialSearch::candidate_of(const Trial& trial) {
  return *std::ranges::find(candidates_, trial.settings.method,
                            [](const Candidate& c) { return &c.method; });
}

}  // namespace apint::baseline
