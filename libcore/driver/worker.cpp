#include "libcore/driver/worker.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace apint {

Worker::Worker(const RankGroups& groups, const Plan& plan, int width, ConstModes initial,
               Solvers solvers, const DriverOptions& options)
    : ranks_(groups),
      plan_(plan),
      width_(width),
      options_(options),
      coarse_(std::move(solvers.coarse), groups.coarse, initial.size()),
      fine_(std::move(solvers.fine), groups.fine, initial.size()),
      update_(initial, coarse_.as_leader(), fine_.as_leader(), solvers.slice_length, options.bound),
      starts_(groups.all, plan.slices, initial.size(), plan.block),
      coarse_values_(starts_),
      ends_(starts_),
      u_(initial.size()),
      link_(groups.all, initial.size()),
      decision_(groups.all, ends_.holder(plan.slices - 1)),
      history_(options, plan.grades),
      chunks_(options.pause_seconds.value_or(0), plan.slices) {}

int Worker::run() {
  link_.listen();
  if (plan_.pauses) chunk_start_ = now();
  const int reached = execute(plan_, position_, *this);
  link_.close();
  decision_.close();
  return reached;
}

void Worker::start_from(const Crossing& origin) {
  update_.start_from(origin);
  position_ = {};
  halt_iteration_ = SweepStatus::never;
  failure_ = {};
}

void Worker::solve_fine(const Round& round) {
  // With more levels and more ranks than slices, the ranks n, n + slices, … share the fine solver
  // of slice n, and the first of them leads. Otherwise each rank is its own leader.
  const int leader = ranks_.all.rank() - ranks_.fine.rank() * plan_.slices;
  const Slices slices = slices_of(leader, round);
  if (slices.count() <= 0) return;
  const WorkCounter counter(fine_.solver(), history_.log(round.iteration).fine);
  if (!ranks_.fine.is_root()) {
    fine_.assist(0, failure_);
    return;
  }
  if (!decision_.is_known_to_stop()) solve_block(round.iteration, block_of(slices));
  fine_.dismiss();
}

void Worker::solve_block(int k, const Block& block) {
  block_seconds_ = 0;
  for (int first = block.slices.first; first < block.slices.last && !is_halted(k);) {
    const Slices batch{first, first + std::min(width_, block.slices.last - first)};
    const double start = now();
    failure_.attempt([&] { update_.solve(k, block, batch); });
    const double seconds = now() - start;
    history_.add_batch(k, batch.count(), seconds);
    block_seconds_ += seconds;
    first = batch.last;
    report_progress(k, first, false);
  }
}

/// The ranks that share a coarse solver take their blocks in the order of the slices, and assist
/// each other.
void Worker::sweep(const Round& round) {
  const Comm& group = ranks_.coarse;
  const int group_first = ranks_.all.rank() - group.rank();
  const int opener = ends_.holder(round.slices.first) - group_first;
  const int first_member = opener > 0 && opener < group.size() ? opener : 0;
  const WorkCounter counter(coarse_.solver(), history_.log(round.iteration).coarse);
  for (int turn = 0; turn < group.size(); ++turn) {
    const int member = (first_member + turn) % group.size();
    const Slices slices = slices_of(group_first + member, round);
    if (slices.count() <= 0) continue;
    if (member == group.rank()) {
      sweep_block(round, block_of(slices));
    } else {
      history_.add_assistance(coarse_.assist(member, failure_));
    }
  }
  report_progress(round.iteration, round.slices.last, true);
}

/// The next rank is waiting, so only what it needs to know is measured before the state goes on.
void Worker::sweep_block(const Round& round, const Block& block) {
  const int k = round.iteration;
  receive_start(k, block.slices.first);
  const double seconds = correct(k, block);
  const int first_untested = test_tolerance(k, block);
  hand_on(round, block, seconds);
  if (is_halted(k)) return;
  measure(k, block, first_untested);
  update_.store_ends(block, u_);
}

void Worker::receive_start(int k, int slice) {
  if (slice == plan_.first_slice(k)) {
    exceeds_tolerance_ = false;
  } else if (slice % plan_.block != 0) {  // Where a run with other blocks has paused.
    std::copy_n(ends_[slice - 1].begin(), u_.size(), u_.begin());
  } else {
    const SweepStatus status = link_.receive(k, u_);
    halt_iteration_ = std::min(halt_iteration_, status.halt_iteration);
    exceeds_tolerance_ = status.exceeds_tolerance;
  }
}

/// Returns the seconds that it took.
double Worker::correct(int k, const Block& block) {
  if (is_halted(k)) return 0;
  const double start = now();
  failure_.attempt([&] {
    if (const auto diverged = update_.sweep(k, block, u_)) {
      halt_iteration_ = k;
      history_.log(k).diverged_slice = *diverged;
    }
  });
  const double seconds = now() - start;
  const bool opens = k > 0 && block.slices.first == plan_.first_slice(k);
  history_.add_sweep(k, block.slices.count() - (opens ? 1 : 0), seconds);
  return seconds;
}

/// Measures updates until one is above the tolerance. Returns the first slice that it left.
int Worker::test_tolerance(int k, const Block& block) {
  int n = block.slices.first;
  if (!plan_.tests_tolerance(k) || exceeds_tolerance_ || is_halted(k)) return n;
  const double start = now();
  failure_.attempt([&] {
    for (; n < block.slices.last && !exceeds_tolerance_; ++n) {
      history_.measure_update(k, update_.new_start(k, block, n), update_.old_end(block, n),
                              update_.new_end(block, n, u_));
      exceeds_tolerance_ = exceeds_tolerance(history_.log(k).update);
    }
  });
  history_.add_updates(n - block.slices.first, now() - start);
  return n;
}

void Worker::hand_on(const Round& round, const Block& block, double sweep_seconds) {
  const bool ends_round = block.slices.last == round.slices.last;
  const bool sends = !ends_round || round.hands_on;
  if (sends) link_.send(round.iteration, {halt_iteration(), exceeds_tolerance_}, u_);
  coarse_.dismiss();
  link_.listen();
  // Some networks move a long message only while its sender is inside MPI, so going on at once can
  // stall the sweep. Within a round the next rank is already waiting, so staying costs little. At
  // the end of a round it may still be solving, so this rank stays only if the stalls of all later
  // rounds would cost more than one block of fine solves.
  const double stall_seconds = round.following * (plan_.ranks - 1) * sweep_seconds;
  const bool stays = !ends_round || (block_seconds_ > 0 && stall_seconds > block_seconds_);
  if (sends && stays) link_.finish_send();
}

void Worker::measure(int k, const Block& block, int first_unmeasured) {
  if (options_.update || options_.distance || options_.observer || options_.measure) {
    const double start = now();
    failure_.attempt([&] {
      for (int n = block.slices.first; n < block.slices.last; ++n) {
        const ConstModes u = update_.new_end(block, n, u_);
        if (n >= first_unmeasured)
          history_.measure_update(k, update_.new_start(k, block, n), update_.old_end(block, n), u);
        history_.measure_errors(k, n, u);
      }
    });
    history_.add_measurement(now() - start);
  }
}

void Worker::announce_decision(int iteration) {
  decision_.announce(!exceeds_tolerance_ || is_halted(iteration));
}

bool Worker::synchronize(int iteration, bool iteration_ended) {
  std::array worst{history_.log(iteration).update, -static_cast<double>(halt_iteration())};
  ranks_.all.max(worst);
  halt_iteration_ = static_cast<int>(-worst[1]);
  if (position_.slice == plan_.slices) {  // The next phase has other costs.
    chunks_ = Chunks(options_.pause_seconds.value_or(0), plan_.slices);
    chunk_start_ = now();
  } else {
    chunks_.adapt(ranks_.all, now() - chunk_start_);
  }
  const bool has_converged =
      iteration_ended && plan_.tests_tolerance(iteration) && !exceeds_tolerance(worst[0]);
  return halt_iteration_ > iteration && !has_converged;
}

void Worker::pause(bool iteration_ended) {
  history_.stop_clock();
  for (Hook* hook : options_.hooks) hook->on_pause(iteration_ended);
  ranks_.all.barrier();
  history_.start_clock();
  chunk_start_ = now();
}

void Worker::resume_sweep(int iteration, int slice) {
  if (slice % plan_.block != 0 || !ends_.holds(slice - 1)) return;
  link_.send(iteration, {halt_iteration(), exceeds_tolerance_}, ends_[slice - 1]);
}

void Worker::report_progress(int k, int slice, bool sweeps) {
  double share = static_cast<double>(slice) / plan_.slices;
  if (plan_.schedule == Schedule::bulk && k > 0) share = (share + (sweeps ? 1 : 0)) / 2;
  if (plan_.iterations > 0) share = k == 0 ? 0 : (k - 1 + share) / plan_.iterations;
  share_ = std::max(share_, share);
  for (Hook* hook : options_.hooks) failure_.attempt([&] { hook->on_progress(share_); });
}

/// The slices of a round that a rank holds. Their count is not positive if there are none.
Slices Worker::slices_of(int rank, const Round& round) const {
  const std::int64_t opening = round.slices.first / plan_.block;
  const std::int64_t turn = (rank - opening % plan_.ranks + plan_.ranks) % plan_.ranks;
  const auto within = [&](std::int64_t block) {
    return static_cast<int>(
        std::clamp<std::int64_t>(block * plan_.block, round.slices.first, round.slices.last));
  };
  return {within(opening + turn), within(opening + turn + 1)};
}

Block Worker::block_of(Slices slices) {
  const auto states = [&](Trajectory& all) { return all.states(slices.first, slices.count()); };
  return {slices, states(starts_), states(coarse_values_), states(ends_)};
}

bool Worker::exceeds_tolerance(double update) const {
  return !(update <= options_.tolerance.value_or(0));
}

}  // namespace apint
