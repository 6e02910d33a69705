#include "suite/tune/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <random>

#include "libcore/errors.hpp"
#include "suite/tune/forecast.hpp"
#include "suite/tune/space.hpp"
#include "suite/tune/trial.hpp"

namespace apint {
namespace {

/// Trials cover these shares of the interval, and end at these shares of the time allowed. The
/// rest of it goes to grading.
constexpr std::array trial_shares{1.0 / 40, 1.0 / 6, 1.0};
constexpr std::array time_shares{0.2, 0.3, 0.45};
constexpr int whole_interval = 2;
constexpr int most_tuned_iterations = 12;
constexpr std::size_t most_graded_candidates = 4;
constexpr int most_idle_moves = 1000;

/// Climbs to better neighbours on ever longer trials. A candidate's speedup on a shorter trial
/// bounds that on a longer one from above, so most are dismissed cheaply. These trials are not
/// graded, but the speedups count on the likely grades, which the best candidates then try.
class CoordinateSearch {
 public:
  CoordinateSearch(const InitialValueProblem& ivp, const RunSpec& run, const FullRegistry& registry,
                   const TuningGoal& goal, Trials& trials, Progress& progress, double seconds)
      : ivp_(ivp),
        run_(run),
        goal_(goal),
        trials_(trials),
        progress_(progress),
        forecast_(ivp, run, trials.fine(), goal),
        space_(run, trials.fine(), registry, goal, forecast_.width()),
        seconds_(seconds) {}

  std::optional<TunedChoice> search() {
    for (int family = 0; family < space_.families(); ++family) {
      // Each family gets its share of the time that is left.
      deadline_ = now() + (start_ + time_shares[0] * seconds_ - now()) /
                              std::min(3, space_.families() - family);
      climb(space_.starts(family), 0, 0.6 * best_[0].speedup);
    }
    for (int level = 1; level <= whole_interval; ++level) {
      deadline_ = start_ + time_shares.at(level) * seconds_;
      const std::optional<Candidate> safe = first_to_pass(level);
      if (!safe) return std::nullopt;
      std::vector<Candidate> starts = ranked(level - 1, 0.8, level == 1 ? 40 : 12);
      starts.insert(starts.begin(), *safe);
      climb(starts, level, 0);
    }
    for (const Candidate& candidate : ranked(whole_interval, 0, most_graded_candidates)) {
      grade(candidate);
    }
    if (chosen_.speedup == 0) return std::nullopt;
    if (goal_.grading) wander();
    return choice();
  }

 private:
  struct Best {
    Candidate candidate{};
    double speedup = 0;
  };

  /// A candidate with the efforts at which it has met the goal.
  struct Graded {
    Candidate candidate{};
    Efforts efforts{};
    double speedup = 0;
  };

  struct Knowledge {
    CoarseCost cost{};
    int level = -1;         ///< Of the longest trial that it passed.
    double iterations = 0;  ///< Needed at least. Fractions tell how nearly one fewer would do.
    std::map<int, double> speedups{};  ///< By the number of iterations.
  };

  [[nodiscard]] Efforts likely(int iterations) const {
    if (!goal_.grading) return Efforts(iterations, 1);
    return likely_efforts(iterations, goal_.error, trials_.fine_error(),
                          trials_.fine().method.order);
  }

  double speedup(Knowledge& known, double iterations) const {
    if (iterations > std::min(most_tuned_iterations, known.cost.slices)) return 0;
    const auto time = [&](double whole) {
      const auto count = static_cast<int>(whole);
      const auto [entry, is_new] = known.speedups.try_emplace(count);
      if (is_new) entry->second = forecast_.speedup(known.cost, likely(count));
      return 1 / entry->second;
    };
    return 1 / std::lerp(time(std::floor(iterations)), time(std::ceil(iterations)),
                         iterations - std::floor(iterations));
  }

  /// The best candidates, best first. Those that have not passed `level` count by `discount`.
  std::vector<Candidate> ranked(int level, double discount, std::size_t most) {
    std::multimap<double, Candidate, std::greater<>> order;
    for (auto& [candidate, known] : known_) {
      if (known.level < 0) continue;
      const double worth = speedup(known, known.iterations) * (known.level >= level ? 1 : discount);
      if (worth > 0) order.emplace(worth, candidate);
    }
    std::vector<Candidate> candidates;
    for (const auto& entry : order) {
      if (candidates.size() < most) candidates.push_back(entry.second);
    }
    return candidates;
  }

  /// The best of the shorter trials may all be too bold for a longer one, so each failure gives
  /// the next candidate more coarse steps.
  std::optional<Candidate> first_to_pass(int level) {
    int failures = 0;
    for (const Candidate& candidate : ranked(level - 1, 0.8, 24)) {
      const Candidate safer = space_.with_more_steps(candidate, failures++);
      if (evaluate(safer, level, 0) > 0) return safer;
    }
    return std::nullopt;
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

  Knowledge& knowledge_of(const Candidate& candidate) {
    const auto [entry, is_new] = known_.try_emplace(candidate);
    Knowledge& known = entry->second;
    if (!is_new) return known;
    try {
      known.cost = forecast_.cost_of(space_.coarse(candidate), space_.slices(candidate));
    } catch (const InputError&) {
      known.iterations = HUGE_VAL;  // It has too many triads, or does not know the time.
    }
    return known;
  }

  /// The speedup after trials up to `level`, or 0 if it is not above `to_beat`.
  double evaluate(const Candidate& candidate, int level, double to_beat) {
    // Past the deadline, a level still gets its first success.
    const double deadline = to_beat > 0 ? deadline_ : last_deadline();
    if (!has_time(deadline)) return 0;
    const int slices = space_.slices(candidate);
    Knowledge& known = knowledge_of(candidate);
    const auto bound = [&] {
      return speedup(known,
                     level == whole_interval ? std::ceil(known.iterations) : known.iterations);
    };
    while (known.level < level && bound() > to_beat) {
      const int next = known.level + 1;
      const int tried = std::clamp(static_cast<int>(trial_shares.at(next) * slices),
                                   std::min(slices, 24), slices);
      int most = static_cast<int>(std::ceil(known.iterations));
      const int limit = std::min({most_tuned_iterations, slices, next == 0 ? most + 8 : most + 3});
      while (most < limit && speedup(known, most + (level == whole_interval ? 1 : 0)) > to_beat) {
        ++most;
      }
      const auto errors = trials_.errors(space_.coarse(candidate), fine_at({}, true), slices, tried,
                                         most, deadline);
      if (errors.empty() && now() > deadline) return 0;
      if (errors.empty()) {
        known.iterations = most + 0.5;
        return 0;
      }
      known.level = tried == slices ? whole_interval : next;
      known.iterations = iterations_needed(errors);
      if (known.level == whole_interval) known.iterations = std::ceil(known.iterations);
    }
    return known.level < level || bound() <= to_beat ? 0 : bound();
  }

  [[nodiscard]] double iterations_needed(const std::vector<double>& errors) const {
    const double target = trials_.target();
    const auto k =
        std::find_if(errors.begin(), errors.end(), [&](double e) { return e <= target; }) -
        errors.begin();
    if (k == 0) return 0;
    const double part = std::log(errors[k - 1] / target) / std::log(errors[k - 1] / errors[k]);
    return static_cast<double>(k - 1) + (part > 0 && part < 1 ? std::max(part, 0.01) : 1);
  }

  /// For the iterations that it needs, and for one more.
  void grade(const Candidate& candidate) {
    const auto needed = static_cast<int>(known_.at(candidate).iterations);
    if (goal_.grading) lower_efforts(candidate, likely(needed));
    consider(candidate, Efforts(needed, 1));
    if (goal_.grading && needed < space_.slices(candidate)) {
      lower_efforts(candidate, likely(needed + 1));
    }
  }

  /// Grading shifts the balance between the solvers, and resonances make the error rough in every
  /// parameter. So the search ends with a random walk among runs that meet the goal, in which a
  /// step may lose a little speed.
  void wander() {
    std::mt19937 random;  // NOLINT(cert-msc*): the same walk for the same timings
    Graded at = chosen_;
    for (int idle = 0; idle < most_idle_moves && has_time(start_ + 0.9 * seconds_); ++idle) {
      Graded next{space_.shaken(at.candidate, random),
                  shaken(at.efforts, goal_.against_reference, random)};
      const Knowledge& known = knowledge_of(next.candidate);
      if (std::isinf(known.iterations)) continue;
      next.speedup = forecast_.speedup(known.cost, next.efforts);
      // A long stride is unlikely to meet the goal.
      if (next.speedup < 0.98 * chosen_.speedup || next.speedup > 1.15 * at.speedup) continue;
      if (!meets_goal(next.candidate, next.efforts, true)) continue;
      if (next.speedup > 1.005 * chosen_.speedup) idle = 0;
      consider(next.candidate, next.efforts);
      at = std::move(next);
    }
    lower_efforts(chosen_.candidate, chosen_.efforts);
  }

  void lower_efforts(Candidate candidate, Efforts start) {
    const CoarseCost& cost = known_.at(candidate).cost;
    const GradeSearch search{
        [&](const Efforts& efforts) { return meets_goal(candidate, efforts, true); },
        [&](const Efforts& efforts) { return forecast_.speedup(cost, efforts); },
        [&] { return has_time(grading_deadline()); }, goal_.against_reference};
    if (const auto efforts = search.descend(std::move(start), chosen_.speedup)) {
      consider(candidate, *efforts);
    }
  }

  /// For efforts that have met the goal in lanes, where trials are cheapest. Lanes round otherwise
  /// than a single state does, which can matter in chaos.
  void consider(const Candidate& candidate, const Efforts& efforts) {
    const CoarseCost& cost = known_.at(candidate).cost;
    const double found = forecast_.speedup(cost, efforts);
    if (found <= chosen_.speedup) return;
    if (forecast_.lanes_pay(cost, efforts) || meets_goal(candidate, efforts, false)) {
      chosen_ = {candidate, efforts, found};
    }
  }

  bool meets_goal(const Candidate& candidate, const Efforts& efforts, bool lanes) {
    const int slices = space_.slices(candidate);
    const auto iterations = static_cast<int>(efforts.size());
    return iterations <= slices && !trials_
                                        .errors(space_.coarse(candidate), fine_at(efforts, lanes),
                                                slices, slices, iterations, last_deadline())
                                        .empty();
  }

  /// Its costs are timed afresh, since the search favours those that were timed too low.
  [[nodiscard]] TunedChoice choice() const {
    const auto& [candidate, efforts, speedup] = chosen_;
    const bool lanes = forecast_.lanes_pay(known_.at(candidate).cost, efforts);
    TunedChoice tuned{space_.slices(candidate), space_.coarse(candidate), fine_at(efforts, lanes),
                      static_cast<int>(efforts.size())};
    const double last = efforts.empty() ? 1 : efforts.back();
    Efforts relative = efforts;
    for (double& effort : relative) effort /= last;
    TuningGoal goal = goal_;
    goal.lanes = lanes;
    const Forecast fresh(ivp_, run_, fine_at({last}, false), goal);
    tuned.speedup = fresh.speedup(fresh.cost_of(tuned.coarse, tuned.slices), relative);
    return tuned;
  }

  [[nodiscard]] double grading_deadline() const {
    return chosen_.speedup > 0 ? start_ + seconds_ : last_deadline();
  }

  [[nodiscard]] SolverSpec fine_at(const Efforts& efforts, bool lanes) const {
    SolverSpec fine = with_efforts(trials_.fine(), efforts);
    fine.lanes = lanes;
    return fine;
  }

  [[nodiscard]] double last_deadline() const {
    return start_ + seconds_ + std::max(seconds_ / 3, 20 * forecast_.serial_seconds());
  }

  bool has_time(double deadline) {
    progress_.update(std::min(0.99, (now() - start_) / seconds_));
    if (progress_.must_stop()) throw Stopped();
    return now() <= deadline;
  }

  const InitialValueProblem& ivp_;
  const RunSpec& run_;
  const TuningGoal& goal_;
  Trials& trials_;
  Progress& progress_;
  Forecast forecast_;
  SearchSpace space_;
  double start_ = now(), seconds_, deadline_ = 0;
  std::map<Candidate, Knowledge> known_;
  std::array<Best, 3> best_{};
  Graded chosen_;
};

}  // namespace

TunedChoice search_parameters(const InitialValueProblem& ivp, const RunSpec& run,
                              const FullRegistry& registry, const TuningGoal& goal,
                              Progress& progress) {
  progress.start("searching");
  const double start = now();
  Trials trials(ivp, run, goal, progress);
  const double serial = Forecast(ivp, run, trials.fine(), goal).serial_seconds();
  const double seconds = goal.seconds.value_or(std::max(150.0, 30 * serial));
  if (trials.prepare(start + seconds + 20 * serial)) {
    const double left = std::max(seconds / 2, start + seconds - now());
    CoordinateSearch search(ivp, run, registry, goal, trials, progress, left);
    if (auto found = search.search()) return std::move(*found);
  }
  return {run.slices, trials.fine(), trials.fine(), 0, 1, true};
}

}  // namespace apint
