#include "libcore/driver/cost_model.hpp"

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
double collective_time(const CostModel& model, int ranks) {
  return std::ceil(std::log2(ranks)) * model.message;
}

/// The clocks of all ranks that hold slices, as they go through the schedule.
class RankClocks final : public Executor {
 public:
  RankClocks(const CostModel& model, const Plan& plan, int coarse_group_size)
      : model_(model),
        loads_(model.loads()),
        plan_(plan),
        coarse_group_size_(coarse_group_size),
        clocks_(std::min(plan.ranks, groups_of(plan.slices, plan.block))) {
    if (!model.inner) return;
    const int group = std::max(1, plan.ranks / plan.slices);
    larger_groups_ = plan.ranks > plan.slices ? plan.ranks % plan.slices : 0;
    inner_ = {inner_wall(*model.inner, group),
              larger_groups_ > 0 ? inner_wall(*model.inner, group + 1) : 0};
  }

  double wall() {
    Position start;
    execute(plan_, start, *this);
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

  void solve_fine(const Round& round) override {
    const int grade = grade_of(round.iteration, plan_.grades);
    const double batch = model_.fine_batch[grade];
    const Load load = loads_.fine(grade);
    for_each_block(round, [&](int rank, Slices slices) {
      if (is_stopping_ && clocks_[rank] >= decision_ - (rank == decider() ? model_.message : 0))
        return;
      const double inner = inner_[rank < larger_groups_ ? 1 : 0];
      clocks_[rank] += load.batches(slices, model_.width) * (batch + inner);
    });
  }

  void sweep(const Round& round) override {
    const int k = round.iteration;
    // Only in the last iteration do all updates lie below the tolerance, and delay the sweep.
    const double update = plan_.tests_tolerance(k) && k == model_.iterations ? model_.update : 0;
    double& arrival = arrivals_[k % 2];
    for_each_block(round, [&](int rank, Slices slices) {
      const bool opens = slices.first == plan_.first_slice(k);
      const double solves =
          loads_.coarse.batches({slices.first + (opens && k > 0 ? 1 : 0), slices.last});
      const auto group = coarse_group_of(rank, solves > 0 ? coarse_group_size_ : 1);
      const double start =
          std::max(opens ? 0 : arrival, *std::max_element(group.begin(), group.end()));
      std::fill(group.begin(), group.end(), start + solves * model_.coarse_slice);
      clocks_[rank] += slices.count() * update;
      arrival = clocks_[rank] + (plan_.ranks > 1 ? model_.message : 0);
    });
  }

  void announce_decision(int iteration) override {
    decision_ = clocks_[decider()] + model_.message;
    is_stopping_ = iteration == model_.iterations;
  }

  bool await_decision() override {
    if (plan_.ranks == 1) return is_stopping_;
    for (double& clock : clocks_) clock = std::max(clock, decision_);
    return is_stopping_;
  }

  bool synchronize(int iteration, bool iteration_ended) override {
    const double last = *std::max_element(clocks_.begin(), clocks_.end());
    std::fill(clocks_.begin(), clocks_.end(), last + collective_time(model_, plan_.ranks));
    return !iteration_ended || iteration < model_.iterations;
  }

  // Pauses within an iteration follow the clock, and are left out.
  int rounds_until_pause() override { return plan_.slices; }
  void pause(bool /*iteration_ended*/) override {}
  void resume_sweep(int /*iteration*/, int /*slice*/) override {}

  [[nodiscard]] int decider() const { return owner_of(plan_.slices - 1, plan_.ranks, plan_.block); }

  std::span<double> coarse_group_of(int rank, int size) {
    const std::size_t first = size == 1 ? rank : rank - rank % size;
    return std::span(clocks_).subspan(first, std::min<std::size_t>(size, clocks_.size() - first));
  }

  const CostModel& model_;
  Loads loads_;
  Plan plan_;
  int coarse_group_size_;
  std::vector<double> clocks_;
  std::array<double, 2> arrivals_{};  ///< Of the state for the next block, by parity of iteration.
  std::array<double, 2> inner_{};     ///< An inner solve by a group of ranks, and by one more.
  int larger_groups_ = 0;
  double decision_ = 0;
  bool is_stopping_ = false;
};

/// From one batch to a rank's whole share, each size in blocks that are as even as can be.
int fastest_block(const CostModel& model, Plan plan, int coarse_group_size) {
  const int share = groups_of(groups_of(plan.slices, model.width), plan.ranks);
  if (!model.rough || plan.ranks == 1 || share == 1) return model.width;
  const CostModel expected = expected_cost_model(plan.slices, model.rough->iterations, plan.grades,
                                                 model.width, model.message, model.rough);
  const double batch = expected.fine_batch.back() + model.width * expected.coarse_slice;
  plan.iterations = expected.iterations;
  int best = model.width;
  double shortest = HUGE_VAL;
  for (int rounds = share;; rounds = groups_of(rounds, 2)) {
    const int batches = groups_of(share, rounds);
    if (plan.pauses && batches > 1 && batches * batch > longest_paused_block) break;
    plan.block = batches * model.width;
    if (const double wall = RankClocks(expected, plan, coarse_group_size).wall();
        wall < 0.99 * shortest) {
      shortest = wall;
      best = plan.block;
    }
    if (rounds == 1) break;
  }
  return best;
}

/// Numbers of ranks that can be the fastest, in rising order: those that share the batches evenly,
/// and then as many ranks for each slice.
std::vector<int> useful_ranks(const CostModel& model) {
  const int batches = groups_of(model.slices, model.width);
  std::vector<int> counts{1};
  for (int share = batches; share > 1;) {
    share = std::min(share - 1, static_cast<int>(share / 1.2));
    if (groups_of(batches, share) > counts.back()) counts.push_back(groups_of(batches, share));
  }
  if (!model.inner) return counts;
  for (const int group : useful_ranks(*model.inner)) {
    const std::int64_t ranks = std::int64_t{group} * model.slices;
    if (group > 1 && std::in_range<int>(ranks)) counts.push_back(static_cast<int>(ranks));
  }
  return counts;
}

}  // namespace

CostModel expected_cost_model(int slices, int iterations, int grades, int width, double message,
                              std::optional<RoughCosts> rough) {
  CostModel model{.slices = slices,
                  .iterations = iterations,
                  .width = width,
                  .fine_batch = std::vector<double>(grades),
                  .message = message,
                  .rough = std::move(rough)};
  if (!model.rough) return model;
  // Further iterations are like these, and a tolerance may well stop the run before them.
  model.rough->iterations = std::min(iterations, grades + 4);
  model.coarse_slice = model.rough->coarse;
  for (int grade = 0; grade < grades; ++grade) {
    model.fine_batch[grade] = model.rough->fine.at(grade) * std::max(1.0, lane_discount * width);
  }
  return model;
}

Plan plan_of(const CostModel& model, const Deployment& deployment, std::optional<int> block) {
  Plan plan{.slices = model.slices,
            .iterations = model.iterations + (deployment.stops_early ? 1 : 0),
            .grades = model.grades(),
            .ranks = deployment.ranks,
            .schedule = deployment.schedule,
            .pauses = deployment.pauses,
            .has_tolerance = deployment.has_tolerance};
  plan.block = block ? *block : fastest_block(model, plan, deployment.coarse_group_size);
  return plan;
}

double predicted_wall(const CostModel& model, const Deployment& deployment) {
  return RankClocks(model, plan_of(model, deployment), deployment.coarse_group_size).wall();
}

double inner_wall(const CostModel& inner, int group) {
  // Five collectives: the request, the state, the halt status, the result and the release.
  return predicted_wall(inner, {.ranks = group}) + 5 * collective_time(inner, group);
}

Fastest fastest_deployment(const CostModel& model, Deployment deployment) {
  deployment.pauses = false;
  Fastest best{1, HUGE_VAL};
  for (const int ranks : useful_ranks(model)) {
    // The coarse solver's cost was measured with all the ranks that share it.
    deployment.ranks = std::max(ranks, deployment.coarse_group_size);
    const double wall = predicted_wall(model, deployment);
    if (wall < 0.99 * best.wall) best = {deployment.ranks, wall};
  }
  return best;
}

}  // namespace apint
