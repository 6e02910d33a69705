#include "suite/tune/search.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "libcore/speedup.hpp"
#include "suite/run/costs.hpp"
#include "suite/run/run_entry.hpp"
#include "suite/tune/space.hpp"
#include "suite/tune/trial.hpp"

namespace apint {
namespace {

/// Trials cover these shares of the interval, and end at these shares of the time allowed.
constexpr std::array trial_shares{1.0 / 40, 1.0 / 6, 1.0};
constexpr std::array time_shares{0.35, 0.6, 1.0};
constexpr int whole_interval = 2;
constexpr int most_tuned_iterations = 12;

/// Climbs to better neighbours on ever longer trials. A candidate's speedup on a shorter trial
/// bounds that on a longer one from above, so most are dismissed cheaply.
class Climber {
 public:
  Climber(Instance& instance, const RunSpec& run, const Registry& registry, const TuningGoal& goal,
          Progress& progress)
      : instance_(instance),
        run_(run),
        goal_(goal),
        progress_(progress),
        space_(run, registry, goal.ranks),
        fine_(instance.problem, run.fine) {
    Work work{1, 0, 0};
    if (run.fine.method.adaptive) {
      State u = instance.initial;
      fine_.propagator(run.slice_length)(u, 0);
      work = {1, fine_.evaluations().nonlinear, fine_.evaluations().averaged};
    }
    fine_steps_ = steps_per_slice(run.fine, run.slice_length, work) * run.slices;
    fine_step_ = median(
        sample_costs(Comm::alone(), Comm::alone(), instance.initial, fine_use(run.slices), nullptr)
            .fine_step);
    seconds_ = goal.seconds.value_or(std::max(180.0, 30 * serial_seconds()));
  }

  std::optional<TunedChoice> search() {
    progress_.start("searching");
    for (int family = 0; family < space_.families(); ++family) {
      // Each family gets its share of the time that is left.
      deadline_ = now() + (start_ + time_shares[0] * seconds_ - now()) /
                              std::min(3, space_.families() - family);
      climb(space_.starts(family), 0, 0.6 * best_[0].speedup);
    }
    for (int level = 1; level <= whole_interval; ++level) {
      deadline_ = start_ + time_shares.at(level) * seconds_;
      climb(ranked(level - 1), level, 0);
    }
    const Best& best = best_[whole_interval];
    if (best.speedup == 0) return std::nullopt;
    return TunedChoice{space_.slices(best.candidate), space_.coarse(best.candidate),
                       static_cast<int>(known_.at(best.candidate).iterations)};
  }

 private:
  struct Best {
    Candidate candidate{};
    double speedup = 0;
  };

  struct Knowledge {
    CostModel costs{};
    int level = -1;         ///< Of the longest trial that it passed.
    double iterations = 0;  ///< Needed at least. Fractions tell how nearly one fewer would do.
  };

  [[nodiscard]] double serial_seconds() const { return fine_steps_ * fine_step_; }

  [[nodiscard]] SolverInUse fine_use(int slices) const {
    const double length = run_.duration() / slices;
    return {fine_, length,
            run_.fine.method.adaptive ? fine_steps_ / slices
                                      : static_cast<double>(steps_in(length, run_.fine.step))};
  }

  [[nodiscard]] double speedup(CostModel costs, double iterations) const {
    if (iterations > std::min(most_tuned_iterations, costs.slices)) return 0;
    const auto wall = [&](double count) {
      costs.iterations = static_cast<int>(count);
      return predicted_wall(costs, {.ranks = goal_.ranks});
    };
    return serial_seconds() / std::lerp(wall(std::floor(iterations)), wall(std::ceil(iterations)),
                                        iterations - std::floor(iterations));
  }

  /// The candidates that passed trials of a level, best first.
  [[nodiscard]] std::vector<Candidate> ranked(int level) const {
    std::multimap<double, Candidate, std::greater<>> order;
    for (const auto& [candidate, known] : known_) {
      if (known.level >= 0)
        order.emplace(speedup(known.costs, known.iterations) * (known.level >= level ? 1 : 0.8),
                      candidate);
    }
    std::vector<Candidate> candidates;
    for (const auto& entry : order) candidates.push_back(entry.second);
    candidates.resize(std::min<std::size_t>(candidates.size(), level == 0 ? 40 : 12));
    return candidates;
  }

  /// Takes the best start, and if that beats `worthwhile` goes on to its neighbours.
  void climb(const std::vector<Candidate>& starts, int level, double worthwhile) {
    Best top;
    const auto improve = [&](const std::vector<Candidate>& candidates, bool first_will_do) {
      for (const Candidate& candidate : candidates) {
        // A gain of less than 2% is within the noise of the timings.
        const double found =
            evaluate(candidate, level, std::max(1.02 * top.speedup, worthwhile / 4));
        if (found == 0) continue;
        top = {candidate, found};
        if (first_will_do) return true;
      }
      return false;
    };
    improve(starts, false);
    for (int moves = 0; top.speedup > 0 && (moves < 3 || top.speedup > worthwhile); ++moves) {
      if (!improve(space_.neighbours(top.candidate), true)) break;
    }
    if (top.speedup > best_.at(level).speedup) best_.at(level) = top;
  }

  /// The speedup after trials up to `level`, or 0 if it is not above `to_beat`.
  double evaluate(const Candidate& candidate, int level, double to_beat) {
    // Past the deadline, a level still gets its first success.
    const bool may_stop = to_beat > 0;
    const double deadline =
        may_stop ? deadline_ : start_ + seconds_ + std::max(seconds_ / 3, 20 * serial_seconds());
    if (now() > deadline) return 0;
    progress_.update(std::min(0.99, (now() - start_) / seconds_));
    const int slices = space_.slices(candidate);
    const double length = run_.duration() / slices;
    std::optional<Solver> coarse;
    const auto solver = [&]() -> const Solver& {
      return coarse ? *coarse : coarse.emplace(instance_.problem, space_.coarse(candidate));
    };

    const auto [entry, is_new] = known_.try_emplace(candidate);
    Knowledge& known = entry->second;
    if (is_new) known.costs = costs_of(solver(), slices);
    const auto bound = [&] {
      return speedup(known.costs,
                     level == whole_interval ? std::ceil(known.iterations) : known.iterations);
    };
    while (known.level < level && bound() > to_beat) {
      const int next = known.level + 1;
      const int tried = std::clamp(static_cast<int>(trial_shares.at(next) * slices),
                                   std::min(slices, 24), slices);
      int most = static_cast<int>(std::ceil(known.iterations));
      const int limit = std::min({most_tuned_iterations, slices, next == 0 ? most + 8 : most + 2});
      while (most < limit &&
             speedup(known.costs, most + (level == whole_interval ? 1 : 0)) > to_beat)
        ++most;
      const auto errors =
          trial_errors(instance_, solver().propagator(length), fine_.propagator(length), tried,
                       most, goal_.error, deadline);
      if (errors.empty() && now() > deadline) return 0;
      if (errors.empty()) {
        known.iterations = most + 0.5;
        if (may_stop || next == 0) return 0;
        continue;
      }
      known.level = tried == slices ? whole_interval : next;
      known.iterations = iterations_needed(errors);
    }
    if (known.level < level || bound() <= to_beat) return 0;
    if (level == whole_interval) known.iterations = std::ceil(known.iterations);
    return bound();
  }

  [[nodiscard]] double iterations_needed(const std::vector<double>& errors) const {
    const auto k =
        std::find_if(errors.begin(), errors.end(), [&](double e) { return e <= goal_.error; }) -
        errors.begin();
    if (k == 0) return 0;
    const double part = std::log(errors[k - 1] / goal_.error) / std::log(errors[k - 1] / errors[k]);
    return static_cast<double>(k - 1) + (part > 0 && part < 1 ? std::max(part, 0.01) : 1);
  }

  CostModel costs_of(const Solver& coarse, int slices) {
    const SolverInUse fine = fine_use(slices);
    const SolverInUse use{coarse, fine.slice_length,
                          static_cast<double>(steps_in(fine.slice_length, coarse.spec().step))};
    const CostSamples samples =
        sample_costs(Comm::alone(), Comm::alone(), instance_.initial, fine, &use);
    return {.slices = slices,
            .steps = fine.steps_per_slice,
            .fine_step = fine_step_,
            .coarse_slice = fine_step_ * coarse_slice_in_fine_steps(samples),
            .message = nominal_message_time(instance_.problem.modes())};
  }

  Instance& instance_;
  const RunSpec& run_;
  const TuningGoal& goal_;
  Progress& progress_;
  SearchSpace space_;
  Solver fine_;
  double fine_steps_ = 0, fine_step_ = 0;
  double start_ = now(), seconds_ = 0, deadline_ = 0;
  std::map<Candidate, Knowledge> known_;
  std::array<Best, 3> best_{};
};

}  // namespace

std::optional<TunedChoice> search_parameters(Instance& instance, const RunSpec& run,
                                             const Registry& registry, const TuningGoal& goal,
                                             Progress& progress) {
  return Climber(instance, run, registry, goal, progress).search();
}

}  // namespace apint
