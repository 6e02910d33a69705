#include "libcore/speedup.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <vector>

#include "libcore/trajectory.hpp"

namespace apint {
namespace {

/// The clocks of all ranks, as they go through the driver's passes.
class Rehearsal {
 public:
  Rehearsal(const CostModel& costs, const Deployment& deployment)
      : costs_(costs),
        team_size_(deployment.team_size),
        clocks_(std::min(deployment.ranks, costs.slices)) {}

  void pass(int k, bool first_guess, bool fine, bool sweep) {
    const int ranks = static_cast<int>(clocks_.size());
    const int first = std::max(0, k - 1);
    for (int round = first - first % ranks; round < costs_.slices; round += ranks) {
      const int from = std::max(first, round);
      const int to = std::min(costs_.slices, round + ranks);
      for (int n = from; first_guess && n < to; ++n) correct(0, n);
      for (int n = from; fine && n < to; ++n) clocks_[n - round] += costs_.fine_step * costs_.steps;
      for (int n = from; sweep && n < to; ++n) correct(k, n);
    }
  }

  /// The next sweep starts only when that of iteration k has ended.
  void await_verdict(int k) { verdict_ = arrival_[k % 2]; }
  void meet() { std::fill(clocks_.begin(), clocks_.end(), end()); }
  [[nodiscard]] double end() const { return *std::max_element(clocks_.begin(), clocks_.end()); }

 private:
  void correct(int k, int n) {
    const int ranks = static_cast<int>(clocks_.size());
    const int owner = owner_of(n, ranks);
    double& arrival = arrival_[k % 2];
    if (n == k - 1) {
      clocks_[owner] = std::max(clocks_[owner], verdict_);
    } else {
      const int leader = owner - owner % team_size_;
      const auto team = std::span(clocks_).subspan(leader, std::min(team_size_, ranks - leader));
      const double start = std::max(arrival, *std::max_element(team.begin(), team.end()));
      std::fill(team.begin(), team.end(), start + costs_.coarse_slice);
    }
    arrival = clocks_[owner] + (ranks > 1 ? costs_.message : 0);
  }

  CostModel costs_;
  int team_size_;
  std::vector<double> clocks_;
  std::array<double, 2> arrival_{};  ///< Of the state for the next slice, by parity of iteration.
  double verdict_ = 0;
};

}  // namespace

double nominal_message_time(std::size_t modes) {
  return 1e-6 + static_cast<double>(modes * sizeof(Complex)) * 8 / 100e9;
}

double paper_model(const CostModel& costs) {
  return measured_cost_model(
      {.slices = costs.slices, .steps = costs.steps, .iterations = costs.iterations});
}

double measured_cost_model(const CostModel& costs) {
  const double sweep = costs.coarse_slice * costs.slices;
  const double fine = costs.fine_step * costs.steps;
  return costs.serial_time() / (costs.iterations * (fine + sweep + costs.coarse_slice) + sweep);
}

double pipelined_model(const CostModel& costs) {
  const double sweep = costs.coarse_slice * costs.slices;
  const double fine = costs.fine_step * costs.steps;
  return costs.serial_time() / (sweep + costs.iterations * (fine + costs.coarse_slice));
}

double predicted_wall(const CostModel& costs, const Deployment& deployment) {
  Rehearsal rehearsal(costs, deployment);
  const bool bulk = deployment.schedule == Schedule::bulk;
  if (!bulk && !deployment.pauses && costs.iterations > 0) {
    for (int k = 1; k <= costs.iterations; ++k) {
      rehearsal.pass(k, k == 1, true, true);
      if (deployment.awaits_verdict) rehearsal.await_verdict(k);
    }
    return rehearsal.end();
  }
  for (int k = 0; k <= costs.iterations; ++k) {
    if (bulk && k > 0) {
      rehearsal.pass(k, false, true, false);
      rehearsal.meet();
    }
    rehearsal.pass(k, false, !bulk && k > 0, true);
    rehearsal.meet();
  }
  return rehearsal.end();
}

}  // namespace apint
