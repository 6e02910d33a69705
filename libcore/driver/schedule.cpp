#include "libcore/driver/schedule.hpp"

#include <algorithm>
#include <cstdint>

namespace apint {
namespace {

/// Where so many rounds from the slice `first` end, at the latest at `limit`.
int after_rounds(const Plan& plan, int first, std::int64_t rounds, int limit) {
  const std::int64_t blocks = first / plan.block + rounds * plan.ranks;
  return blocks >= groups_of(limit, plan.block) ? limit : static_cast<int>(blocks) * plan.block;
}

/// The first round of `slices`. To estimate how many rounds follow before the ranks synchronize, it
/// counts the rest of these slices, and all slices again for each of `passes` further iterations.
Round first_round(const Plan& plan, int iteration, Slices slices, int passes = 0) {
  const int last = after_rounds(plan, slices.first, 1, slices.last);
  const double left = slices.last - last + static_cast<double>(passes) * plan.slices;
  return {iteration, {slices.first, last}, last < slices.last, left / plan.ranks / plan.block};
}

/// No rank ever waits for all others.
int execute_overlapped(const Plan& plan, Executor& executor) {
  for (int k = 1; k <= plan.iterations; ++k) {
    const int passes = plan.tests_tolerance(k) ? 0 : plan.iterations - k;
    for (int first = plan.first_slice(k); first < plan.slices;) {
      const Round round = first_round(plan, k, {first, plan.slices}, passes);
      // The first guess is made inside the first iteration, so that no sweep runs alone.
      if (k == 1) executor.sweep({0, round.slices, round.hands_on, round.following});
      executor.solve_fine(round);
      // The first fine solves of an iteration fill the wait for the decision whether to stop.
      if (first == plan.first_slice(k) && plan.tests_tolerance(k - 1) && executor.await_decision())
        return k - 1;
      executor.sweep(round);
      first = round.slices.last;
    }
    if (plan.tests_tolerance(k) && k < plan.iterations) executor.announce_decision(k);
  }
  return plan.iterations;
}

/// Takes fine solves, a sweep, or both, from `at` to the last slice. False if the run ends early.
bool execute_phase(const Plan& plan, Position& at, Executor& executor, bool solves, bool sweeps) {
  const int k = at.iteration;
  while (true) {
    const int end = plan.pauses
                        ? after_rounds(plan, at.slice, executor.rounds_until_pause(), plan.slices)
                        : plan.slices;
    if (sweeps && at.slice > plan.first_slice(k)) executor.resume_sweep(k, at.slice);
    while (at.slice < end) {
      const Round round = first_round(plan, k, {at.slice, end});
      if (solves) executor.solve_fine(round);
      if (sweeps) executor.sweep(round);
      at.slice = round.slices.last;
    }
    if (!executor.synchronize(k, sweeps && end == plan.slices)) return false;
    if (end == plan.slices) return true;
    executor.pause(false);
  }
}

/// All ranks finish a phase before any starts the next.
int execute_in_step(const Plan& plan, Position& at, Executor& executor) {
  const bool is_bulk = plan.schedule == Schedule::bulk;
  for (int k = at.iteration;; ++k) {
    if (k > 0 && is_bulk && !at.fine_done) {
      if (!execute_phase(plan, at, executor, true, false)) return k;
      at = {k, true, plan.first_slice(k)};
    }
    if (!execute_phase(plan, at, executor, k > 0 && !is_bulk, true) || k == plan.iterations)
      return k;
    at = {k + 1, false, plan.first_slice(k + 1)};
    if (plan.pauses) executor.pause(true);
  }
}

}  // namespace

int execute(const Plan& plan, Position& at, Executor& executor) {
  return plan.overlaps() ? execute_overlapped(plan, executor) : execute_in_step(plan, at, executor);
}

}  // namespace apint
