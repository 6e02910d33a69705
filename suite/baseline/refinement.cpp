// The second half of the search: better steps for the method that has won the race.
#include <algorithm>
#include <cmath>
#include <utility>

#include "suite/baseline/efforts.hpp"
#include "suite/baseline/search.hpp"

namespace apint::baseline {
namespace {

/// A method whose own steps make it this much slower may still win with those of the winner.
constexpr double challenger = 1.6;

/// Up to the first stretch that it changed, a trial has the states of the one that it came from.
void keep_shared(const Restarts& of_trial, Slices changed, Restarts& restarts) {
  std::copy_n(of_trial.begin(), changed.first + 1, restarts.begin());
}

/// Neighbouring stretches, joined until each group has at least this share of the work. The last
/// comes first, since a trial that changes only late stretches is short.
std::vector<Slices> groups_of_work(const Trial& trial, double share) {
  const auto all = static_cast<double>(trial.all_evaluations());
  std::vector<Slices> groups;
  double work = 0;
  for (int k = stretches - 1, last = stretches; k >= 0; --k) {
    work += static_cast<double>(trial.evaluations.at(k));
    if (work < share * all && k > 0) continue;
    groups.push_back({k, std::exchange(last, k)});
    work = 0;
  }
  return groups;
}

}  // namespace

/// Lengthens or shortens the steps of one group of stretches at a time. A change is kept if the
/// solve would then be cheaper, once all its steps were fitted to the target again.
void SerialSearch::polish(Candidate& candidate, const Trial& start, double share_of_budget) {
  const SerialMethod& method = candidate.method;
  if (method.has_one_effort()) return;
  Restarts restarts;
  const Trial* current = &start;
  const auto merit = [&](const Trial& trial) {
    if (trial.finished < stretches) return HUGE_VAL;
    // Longer steps that have not been tried count only in part, so the trials stay near the target.
    Efforts efforts = efforts_made(trial, slicing_);
    const Efforts needed = needed_efforts(trial, slicing_, target_);
    for (int k = 0; k < stretches; ++k)
      efforts.at(k) = std::max(needed.at(k), 0.75 * needed.at(k) + 0.25 * efforts.at(k));
    return solver_.cost(method, efforts, slicing_);
  };
  const auto move = [&](Slices group, double factor) {
    Settings settings = current->settings;
    settings.efforts = scaled(efforts_made(*current, slicing_), factor, group);
    if (!has_budget(share_of_budget) || TrialSolver::steps_of(settings, slicing_) == current->steps)
      return false;
    Restarts own = restarts;
    const double give_up =
        std::max(target_, current->error()) * std::pow(1.2, method.integrator.order);
    const Trial& trial = solve(settings, give_up, own, current);
    keep_shared(own, group, restarts);
    if (!(merit(trial) < 0.997 * merit(*current))) return false;
    current = &trial;
    restarts = std::move(own);
    return true;
  };
  for (const auto& [share, factor] : {std::pair(0.2, 1.3), std::pair(0.04, 1.2)}) {
    const Trial* before = current;
    for (const Slices group : groups_of_work(*current, share)) {
      for (const double direction : {1 / factor, factor}) {
        bool has_moved = false;
        while (move(group, direction)) has_moved = true;
        if (has_moved) break;
      }
    }
    if (current != before) fit(*current, restarts);
  }
  for (const Found& found : accurate(slicing_, target_)) {
    if (found.trial->settings.method == &method)
      candidate.efforts = efforts_made(tighten(*found.trial, share_of_budget + 0.1), slicing_);
  }
}

/// Lengthens the step of one stretch after another, for as long as the solve stays accurate.
const Trial& SerialSearch::tighten(const Trial& start, double share_of_budget) {
  const Trial* current = &start;
  Restarts restarts;
  for (const Slices group : groups_of_work(start, 0.04)) {
    while (has_budget(share_of_budget)) {
      Settings settings = current->settings;
      settings.efforts = scaled(efforts_made(*current, slicing_), 0.92, group);
      if (was_tried(settings)) break;
      Restarts own = restarts;
      const Trial& trial = solve(settings, target_, own, current);
      keep_shared(own, group, restarts);
      if (!(trial.error() <= target_) || solver_.cost(trial) >= solver_.cost(*current)) break;
      current = &trial;
      restarts = std::move(own);
    }
  }
  return *current;
}

/// Moves a trial that is close to the target onto it. Resonances make the error rough in every
/// step, so where it jumps above the target, only the step of that stretch changes.
void SerialSearch::fit(const Trial& start, Restarts restarts) {
  constexpr double jump = 1.2;
  const SerialMethod& method = *start.settings.method;
  const Trial* last = &start;
  for (int tries = 0; tries == 0 || (!(last->error() <= target_) && (tries < 3 || has_budget()));
       ++tries) {
    const ByStretch<double>& errors = last->errors;
    const auto over = static_cast<int>(
        std::ranges::find_if(errors, [&](double e) { return e > target_; }) - errors.begin());
    const Efforts made = efforts_made(*last, slicing_);
    Settings settings = last->settings;
    settings.efforts = needed_efforts(*last, slicing_, target_);
    if (over < stretches) {
      const double before = max_norm(std::span(errors).first(over));
      const Slices blamed{errors.at(over) > jump * before ? over : 0, over + 1};
      const double growth = growth_for(errors.at(over), target_, method.integrator.order);
      settings.efforts = scaled(made, std::clamp(growth, 1.01, 1.05), blamed);
      const double one_more = static_cast<double>(slicing_.slices) / settings.stride;
      settings.efforts.at(over) = std::max(settings.efforts.at(over), made.at(over) + one_more);
    }
    if (solver_.cost(method, settings.efforts, slicing_) > seconds_to_beat()) return;
    last = &solve(settings, target_, restarts, last);
  }
}

/// The methods that came close get the winner's steps, and one step for all stretches, each at a
/// little less than the winner's cost.
void SerialSearch::challenge(const Trial& winner) {
  const Efforts shape = efforts_made(winner, slicing_);
  Candidate& leader = candidate_of(winner);
  challenge(leader, all_equal(mean_effort(shape, slicing_)));
  for (Candidate& candidate : candidates_) {
    if (&candidate == &leader || estimate(candidate) > challenger * solver_.cost(winner)) continue;
    challenge(candidate, all_equal(mean_effort(shape, slicing_)));
    if (winner.solver.step.varies()) challenge(candidate, shape);
  }
}

void SerialSearch::challenge(Candidate& candidate, const Efforts& shape) {
  const SerialMethod& method = candidate.method;
  if (candidate.is_out || method.has_one_effort() || !has_budget()) return;
  const double setup = solver_.cost(method, scaled(shape, 1e-12), slicing_);
  const double factor = (seconds_to_beat() / effort_precision - setup) /
                        (solver_.cost(method, shape, slicing_) - setup);
  if (!(factor > 0 && std::isfinite(factor))) return;
  Restarts restarts;
  const Trial& trial =
      solve(solver_.settings(method, scaled(shape, factor), slicing_), target_, restarts);
  if (!(trial.error() <= target_)) return;
  candidate.passed = efforts_made(trial, slicing_);
  candidate.failed = std::nullopt;
  candidate.trials = 0;
  candidate.efforts = needed_efforts(trial, slicing_, target_);
  for (candidate.is_done = false; !candidate.is_done;) try_whole(candidate);
}

}  // namespace apint::baseline
