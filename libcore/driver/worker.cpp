#include "libcore/driver/worker.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace apint {

Worker::Worker(const Company& company, const Plan& plan, int width, ConstModes initial,
               Solvers solvers, const DriverOptions& options)
    : ranks_(company),
      plan_(plan),
      width_(width),
      options_(options),
      coarse_(std::move(solvers.coarse), company.team, initial.size()),
      fine_(std::move(solvers.fine), company.crew, initial.size()),
      update_(initial, coarse_.led(), fine_.led(), solvers.slice_length, options.bound),
      starts_(company.all, plan.slices, initial.size(), plan.block),
      guesses_(starts_),
      ends_(starts_),
      u_(initial.size()),
      link_(company.all, initial.size()),
      verdict_(company.all, ends_.holder(plan.slices - 1)),
      ledger_(options, plan.grades),
      pacer_(options.pause_seconds, plan.slices) {}

int Worker::run() {
  link_.listen();
  if (plan_.pauses) stretch_start_ = now();
  const int reached = play(plan_, position_, *this);
  link_.close();
  verdict_.close();
  return reached;
}

void Worker::start_from(const Crossing& origin) {
  update_.start_from(origin);
  position_ = {};
  halt_ = News::never;
  failure_ = {};
}

void Worker::solve(const Round& round) {
  // The first of a crew is the owner of its slice.
  const Slices slices = slices_of(ranks_.all.rank() - ranks_.crew.rank() * plan_.slices, round);
  if (slices.count() <= 0) return;
  const Meter meter(fine_.solver(), ledger_.log(round.iteration).fine);
  if (!ranks_.crew.is_root()) {
    fine_.assist(0, failure_);
    return;
  }
  if (!verdict_.is_known_to_stop()) solve_block(round.iteration, block_of(slices));
  fine_.dismiss();
}

void Worker::solve_block(int k, const Block& block) {
  block_seconds_ = 0;
  for (int first = block.slices.first; first < block.slices.last && halt() > k;) {
    const Slices batch{first, first + std::min(width_, block.slices.last - first)};
    const double start = now();
    failure_.attempt([&] { update_.solve(k, block, batch); });
    const double seconds = now() - start;
    ledger_.add_batch(k, batch.count(), seconds);
    block_seconds_ += seconds;
    first = batch.last;
    tick(k, first, false);
  }
}

/// The ranks of a team take their blocks in the order of the slices, and assist each other.
void Worker::sweep(const Round& round) {
  const Comm& team = ranks_.team;
  const int team_first = ranks_.all.rank() - team.rank();
  const int opener = ends_.holder(round.slices.first) - team_first;
  const int first_member = opener > 0 && opener < team.size() ? opener : 0;
  const Meter meter(coarse_.solver(), ledger_.log(round.iteration).coarse);
  for (int turn = 0; turn < team.size(); ++turn) {
    const int member = (first_member + turn) % team.size();
    const Slices slices = slices_of(team_first + member, round);
    if (slices.count() <= 0) continue;
    if (member == team.rank()) {
      sweep_block(round, block_of(slices));
    } else {
      ledger_.add_assistance(coarse_.assist(member, failure_));
    }
  }
  tick(round.iteration, round.slices.last, true);
}

/// The next rank is waiting, so only what it needs to know is measured before the state goes on.
void Worker::sweep_block(const Round& round, const Block& block) {
  const int k = round.iteration;
  receive_start(k, block.slices.first);
  const double seconds = correct(k, block);
  const int first_untested = test_tolerance(k, block);
  hand_on(round, block, seconds);
  measure(k, block, first_untested);
}

void Worker::receive_start(int k, int slice) {
  if (slice == plan_.first_slice(k)) {
    exceeds_tolerance_ = false;
  } else if (slice % plan_.block != 0) {  // Where a run with other blocks has paused.
    std::copy_n(ends_[slice - 1].begin(), u_.size(), u_.begin());
  } else {
    const News news = link_.receive(k, u_);
    halt_ = std::min(halt_, news.halt);
    exceeds_tolerance_ = news.exceeds_tolerance;
  }
}

/// Returns the seconds that it took.
double Worker::correct(int k, const Block& block) {
  if (halt() <= k) return 0;
  const double start = now();
  failure_.attempt([&] {
    if (const auto diverged = update_.sweep(k, block, u_)) {
      halt_ = k;
      ledger_.log(k).diverged_slice = *diverged;
    }
  });
  const double seconds = now() - start;
  const bool opens = k > 0 && block.slices.first == plan_.first_slice(k);
  ledger_.add_sweep(k, block.slices.count() - (opens ? 1 : 0), seconds);
  return seconds;
}

/// Measures updates until one is above the tolerance. Returns the first slice that it left.
int Worker::test_tolerance(int k, const Block& block) {
  int n = block.slices.first;
  if (!plan_.is_judged(k) || exceeds_tolerance_ || halt() <= k) return n;
  const double start = now();
  failure_.attempt([&] {
    for (; n < block.slices.last && !exceeds_tolerance_; ++n) {
      ledger_.measure_update(k, update_.old_end(block, n), update_.new_end(block, n, u_));
      exceeds_tolerance_ = exceeds_tolerance(ledger_.log(k).update);
    }
  });
  ledger_.add_updates(n - block.slices.first, now() - start);
  return n;
}

void Worker::hand_on(const Round& round, const Block& block, double sweep_seconds) {
  const bool ends_round = block.slices.last == round.slices.last;
  const bool sends = !ends_round || round.hands_on;
  if (sends) link_.send(round.iteration, {halt(), exceeds_tolerance_}, u_);
  coarse_.dismiss();
  link_.listen();
  // Within a round the next rank is waiting for the state. The first rank of the next round is
  // still solving. Waiting for it puts this rank behind by a fine solve at most, and only once,
  // whereas a message that stalls can cost a sweep round the ring in each round that follows.
  const double stalls = round.following * (plan_.ranks - 1) * sweep_seconds;
  if (sends && (!ends_round || (block_seconds_ > 0 && stalls > block_seconds_)))
    link_.see_through();
}

void Worker::measure(int k, const Block& block, int first_update) {
  if (halt() <= k) return;
  if (options_.distance || options_.observer || options_.measure) {
    const double start = now();
    failure_.attempt([&] {
      for (int n = block.slices.first; n < block.slices.last; ++n) {
        const ConstModes u = update_.new_end(block, n, u_);
        if (n >= first_update) ledger_.measure_update(k, update_.old_end(block, n), u);
        ledger_.measure_errors(k, n, u);
      }
    });
    ledger_.add_measurement(now() - start);
  }
  update_.keep(block, u_);
}

void Worker::announce_verdict(int iteration) {
  verdict_.announce(!exceeds_tolerance_ || halt() <= iteration);
}

bool Worker::meet(int iteration, bool iteration_ended) {
  std::array worst{ledger_.log(iteration).update, -static_cast<double>(halt())};
  ranks_.all.max(worst);
  halt_ = static_cast<int>(-worst[1]);
  if (position_.slice == plan_.slices) {
    pacer_ = Pacer(options_.pause_seconds, plan_.slices);  // The next phase has other costs.
    stretch_start_ = now();
  } else {
    pacer_.adapt(ranks_.all, now() - stretch_start_);
  }
  const bool has_converged =
      iteration_ended && plan_.is_judged(iteration) && !exceeds_tolerance(worst[0]);
  return halt_ > iteration && !has_converged;
}

void Worker::pause(bool iteration_ended) {
  ledger_.stop_clock();
  options_.pause(iteration_ended);
  ranks_.all.barrier();
  ledger_.start_clock();
  stretch_start_ = now();
}

void Worker::take_up_sweep(int iteration, int slice) {
  if (slice % plan_.block != 0 || !ends_.holds(slice - 1)) return;
  link_.send(iteration, {halt(), exceeds_tolerance_}, ends_[slice - 1]);
}

void Worker::tick(int k, int slice, bool sweeps) {
  if (!options_.tick) return;
  double share = static_cast<double>(slice) / plan_.slices;
  if (plan_.schedule == Schedule::bulk && k > 0) share = (share + (sweeps ? 1 : 0)) / 2;
  if (plan_.iterations > 0) share = k == 0 ? 0 : (k - 1 + share) / plan_.iterations;
  share_ = std::max(share_, share);
  failure_.attempt([&] { options_.tick(share_); });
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
  return {slices, states(starts_), states(guesses_), states(ends_)};
}

bool Worker::exceeds_tolerance(double update) const {
  return !(update <= options_.tolerance.value_or(0));
}

}  // namespace apint
