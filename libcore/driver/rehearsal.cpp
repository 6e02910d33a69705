#include "libcore/driver/rehearsal.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <span>
#include <utility>

#include "libcore/trajectory.hpp"

namespace apint {
namespace {

/// The cost of a slice in a lane, over that of a single state, roughly.
constexpr double lane_discount = 0.4;
/// A pause, and so a signal, waits for the blocks that have been started.
constexpr double longest_paused_block = 0.1;

/// A broadcast or a reduction, along a binary tree.
double collective_time(const Pace& pace, int ranks) {
  return std::ceil(std::log2(ranks)) * pace.message;
}

/// The clocks of all ranks that hold slices, as they go through the moves.
class Rehearsal final : public Player {
 public:
  Rehearsal(const Pace& pace, const Plan& plan, int team_size)
      : pace_(pace),
        plan_(plan),
        team_size_(team_size),
        clocks_(std::min(plan.ranks, groups_of(plan.slices, plan.block))) {
    if (!pace.inner) return;
    const int crew = std::max(1, plan.ranks / plan.slices);
    larger_crews_ = plan.ranks > plan.slices ? plan.ranks % plan.slices : 0;
    inner_ = {inner_wall(*pace.inner, crew),
              larger_crews_ > 0 ? inner_wall(*pace.inner, crew + 1) : 0};
  }

  double wall() {
    Position start;
    play(plan_, start, *this);
    return *std::max_element(clocks_.begin(), clocks_.end());
  }

 private:
  template <class Action>
  void for_each_block(const Round& round, Action action) {
    int rank = owner_of(round.slices.first, plan_.ranks, plan_.block);
    int room = plan_.block - round.slices.first % plan_.block;
    for (int first = round.slices.first; first < round.slices.last; room = plan_.block) {
      const Slices slices{first, first + std::min(room, round.slices.last - first)};
      action(rank, slices);
      first = slices.last;
      rank = rank + 1 == plan_.ranks ? 0 : rank + 1;
    }
  }

  void solve(const Round& round) override {
    const double batch = pace_.fine_batch[grade_of(round.iteration, plan_.grades)];
    for_each_block(round, [&](int rank, Slices slices) {
      if (is_stopping_ && clocks_[rank] >= verdict_ - (rank == judge() ? pace_.message : 0)) return;
      const double inner = inner_[rank < larger_crews_ ? 1 : 0];
      clocks_[rank] += groups_of(slices.count(), pace_.width) * (batch + inner);
    });
  }

  void sweep(const Round& round) override {
    const int k = round.iteration;
    // Only in the last iteration do all updates lie below the tolerance, and delay the sweep.
    const double update = plan_.is_judged(k) && k == pace_.iterations ? pace_.update : 0;
    double& arrival = arrivals_[k % 2];
    for_each_block(round, [&](int rank, Slices slices) {
      const bool opens = slices.first == plan_.first_slice(k);
      const int solves = slices.count() - (opens && k > 0 ? 1 : 0);
      const auto team = team_of(rank, solves > 0 ? team_size_ : 1);
      const double start =
          std::max(opens ? 0 : arrival, *std::max_element(team.begin(), team.end()));
      std::fill(team.begin(), team.end(), start + solves * pace_.coarse_slice);
      clocks_[rank] += slices.count() * update;
      arrival = clocks_[rank] + (plan_.ranks > 1 ? pace_.message : 0);
    });
  }

  void announce_verdict(int iteration) override {
    verdict_ = clocks_[judge()] + pace_.message;
    is_stopping_ = iteration == pace_.iterations;
  }

  bool hears_stop() override {
    if (plan_.ranks == 1) return is_stopping_;
    for (double& clock : clocks_) clock = std::max(clock, verdict_);
    return is_stopping_;
  }

  bool meet(int iteration, bool iteration_ended) override {
    const double last = *std::max_element(clocks_.begin(), clocks_.end());
    std::fill(clocks_.begin(), clocks_.end(), last + collective_time(pace_, plan_.ranks));
    return !iteration_ended || iteration < pace_.iterations;
  }

  // Pauses within an iteration follow the clock, and are left out.
  int rounds_until_pause() override { return plan_.slices; }
  void pause(bool /*iteration_ended*/) override {}
  void take_up_sweep(int /*iteration*/, int /*slice*/) override {}

  [[nodiscard]] int judge() const { return owner_of(plan_.slices - 1, plan_.ranks, plan_.block); }

  std::span<double> team_of(int rank, int size) {
    const std::size_t first = size == 1 ? rank : rank - rank % size;
    return std::span(clocks_).subspan(first, std::min<std::size_t>(size, clocks_.size() - first));
  }

  const Pace& pace_;
  Plan plan_;
  int team_size_;
  std::vector<double> clocks_;
  std::array<double, 2> arrivals_{};  ///< Of the state for the next block, by parity of iteration.
  std::array<double, 2> inner_{};     ///< A solve by a crew, and by one with one more rank.
  int larger_crews_ = 0;
  double verdict_ = 0;
  bool is_stopping_ = false;
};

/// From one batch to a rank's whole share, each size in blocks that are as even as can be.
int fastest_block(const Pace& pace, Plan plan, int team_size) {
  const int share = groups_of(groups_of(plan.slices, pace.width), plan.ranks);
  if (!pace.guess || plan.ranks == 1 || share == 1) return pace.width;
  const Pace rough = expected_pace(plan.slices, pace.guess->iterations, plan.grades, pace.width,
                                   pace.message, pace.guess);
  const double batch = rough.fine_batch.back() + pace.width * rough.coarse_slice;
  plan.iterations = rough.iterations;
  int best = pace.width;
  double shortest = HUGE_VAL;
  for (int rounds = share;; rounds = groups_of(rounds, 2)) {
    const int batches = groups_of(share, rounds);
    if (plan.pauses && batches > 1 && batches * batch > longest_paused_block) break;
    plan.block = batches * pace.width;
    if (const double wall = Rehearsal(rough, plan, team_size).wall(); wall < 0.99 * shortest) {
      shortest = wall;
      best = plan.block;
    }
    if (rounds == 1) break;
  }
  return best;
}

/// Numbers of ranks that can be the fastest, in rising order: those that share the batches evenly,
/// and then whole crews.
std::vector<int> useful_ranks(const Pace& pace) {
  const int batches = groups_of(pace.slices, pace.width);
  std::vector<int> counts{1};
  for (int share = batches; share > 1;) {
    share = std::min(share - 1, static_cast<int>(share / 1.2));
    if (groups_of(batches, share) > counts.back()) counts.push_back(groups_of(batches, share));
  }
  if (!pace.inner) return counts;
  for (const int crew : useful_ranks(*pace.inner)) {
    const std::int64_t ranks = std::int64_t{crew} * pace.slices;
    if (crew > 1 && std::in_range<int>(ranks)) counts.push_back(static_cast<int>(ranks));
  }
  return counts;
}

}  // namespace

Pace expected_pace(int slices, int iterations, int grades, int width, double message,
                   std::optional<Guess> guess) {
  Pace pace{.slices = slices,
            .iterations = iterations,
            .width = width,
            .fine_batch = std::vector<double>(grades),
            .message = message,
            .guess = std::move(guess)};
  if (!pace.guess) return pace;
  // Further iterations are like these, and a tolerance may well stop the run before them.
  pace.guess->iterations = std::min(iterations, grades + 4);
  pace.coarse_slice = pace.guess->coarse;
  for (int grade = 0; grade < grades; ++grade) {
    pace.fine_batch[grade] = pace.guess->fine.at(grade) * std::max(1.0, lane_discount * width);
  }
  return pace;
}

Plan plan_of(const Pace& pace, const Deployment& deployment, std::optional<int> block) {
  Plan plan{.slices = pace.slices,
            .iterations = pace.iterations + (deployment.stops_early ? 1 : 0),
            .grades = pace.grades(),
            .ranks = deployment.ranks,
            .schedule = deployment.schedule,
            .pauses = deployment.pauses,
            .awaits_verdict = deployment.awaits_verdict};
  plan.block = block ? *block : fastest_block(pace, plan, deployment.team_size);
  return plan;
}

double predicted_wall(const Pace& pace, const Deployment& deployment) {
  return Rehearsal(pace, plan_of(pace, deployment), deployment.team_size).wall();
}

double inner_wall(const Pace& inner, int crew) {
  // The order, the state, the news of a halt, the result and the dismissal.
  return predicted_wall(inner, {.ranks = crew}) + 5 * collective_time(inner, crew);
}

Fastest fastest_deployment(const Pace& pace, Deployment deployment) {
  deployment.pauses = false;
  Fastest best{1, HUGE_VAL};
  for (const int ranks : useful_ranks(pace)) {
    // The coarse solver's cost was measured with its whole team.
    deployment.ranks = std::max(ranks, deployment.team_size);
    const double wall = predicted_wall(pace, deployment);
    if (wall < 0.99 * best.wall) best = {deployment.ranks, wall};
  }
  return best;
}

}  // namespace apint
