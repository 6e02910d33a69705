#include "suite/descriptor/estimate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "integrators/level.hpp"
#include "integrators/step_sampler.hpp"
#include "libcore/fields.hpp"
#include "libcore/symbols.hpp"
#include "suite/descriptor/triad_estimate.hpp"

namespace apint {
namespace {

/// For each of the timings that an estimate is scaled up from.
constexpr double timing_seconds = 2e-3;
/// The schedule is followed for so many iterations of the last grade. Later ones are like those.
constexpr int modelled_iterations = 8;

/// Equal slices from the time 0.
struct EqualSlices {
  double length = 1, count = 1;

  [[nodiscard]] EqualSlices divided(int parts) const { return {length / parts, count * parts}; }
};

/// What it takes to cross the mean slice.
struct SliceCost {
  double evaluations = 0;
  double seconds = 0;  ///< For up to `width` slices at once.
  int width = 1;
};

/// Estimates runs on one problem, from timings of its N and of single steps.
class Estimator {
 public:
  explicit Estimator(const ProblemSpec& spec)
      : spec_(spec), problem_(spec.build()), u_(problem_.modes(), 1e-3) {
    State out(u_.size());
    nonlinear_ = 1.25 * typical_seconds(sampler_of([&] { evaluate_term(problem_, 0, u_, out); }),
                                        timing_seconds);
    adaptive_steps_ = 20 + max_norm(problem_.frequencies) / problem_.epsilon / 2;
    stiff_steps_ = max_norm(problem_.damping) / 8;
  }

  [[nodiscard]] double reference_seconds(double duration) const {
    return 30 * duration * adaptive_steps_ * nonlinear_;
  }

  WorkEstimate work(const RunSpec& run, const Descriptor& descriptor, int ranks) {
    const double setup = setup_seconds(run.fine) + (run.coarse ? setup_seconds(*run.coarse) : 0);
    if (!run.coarse) {
      const SliceCost slice = cost(run.fine, {run.slice_length, 1.0 * run.slices}, last_grade, {});
      return {run.slices * slice.evaluations, setup + run.slices * slice.seconds};
    }
    const SliceCost parareal = cost({run.slices, run.iterations, *run.coarse, run.fine},
                                    {run.duration(), 1}, {ranks, run.fine.lanes, run.schedule});
    WorkEstimate all{parareal.evaluations, setup + parareal.seconds};
    if (!descriptor.serial_fine) return all;
    double slices = run.slices;
    for (const Nested* level = run.fine.nested.get(); level != nullptr;
         level = level->fine.nested.get()) {
      slices *= level->slices;
    }
    const SliceCost serial =
        cost(innermost(run.fine), {run.duration() / slices, slices}, last_grade, {});
    const double search = descriptor.reference && descriptor.best_serial ? 5 : 0;
    all.evaluations += slices * serial.evaluations;
    all.seconds += (1 + search) * slices * serial.seconds;
    return all;
  }

 private:
  static constexpr std::size_t last_grade = -1;

  struct Means {
    int ranks = 1;
    bool lanes = false;
    Schedule schedule = Schedule::pipelined;
  };

  /// Parareal across one of these slices, if every iteration is made. Its time is that of the
  /// driver's own cost model.
  SliceCost cost(const Nested& level, EqualSlices outer, Means means) {
    const EqualSlices slicing = outer.divided(level.slices);
    const SliceCost coarse = cost(level.coarse, slicing, last_grade, {});
    const int grades = static_cast<int>(level.fine.earlier.size()) + 1;
    std::vector<SliceCost> fine;
    RoughCosts rough{coarse.seconds};
    for (int grade = 0; grade < grades; ++grade) {
      fine.push_back(
          cost(level.fine, slicing, grade, {std::max(1, means.ranks / level.slices), means.lanes}));
      rough.fine.push_back(fine.back().seconds);
    }
    const int width = fine.back().width;
    rough.loads = loads_of(level.coarse, level.fine, slicing.length, level.slices, width);

    const auto evaluations = [&](int iterations) {
      double sum = level.slices * coarse.evaluations;
      for (int k = 1; k <= iterations; ++k) {
        const int solved = level.slices - first_open_slice(k, grades);
        sum += solved * fine[grade_of(k, grades)].evaluations + (solved - 1) * coarse.evaluations;
      }
      return sum;
    };
    const int iterations = std::min(level.iterations, exact_iteration(level.slices, grades));
    const int modelled = std::min(iterations, grades + modelled_iterations);
    CostModel model = expected_cost_model(level.slices, modelled, grades, width,
                                          nominal_message_time(u_.size()), rough);
    model.fine_batch = rough.fine;
    const double wall = predicted_wall(model, {.ranks = means.ranks, .schedule = means.schedule});
    return {evaluations(iterations), wall * evaluations(iterations) / evaluations(modelled)};
  }

  SliceCost cost(const SolverSpec& solver, EqualSlices slicing, std::size_t grade, Means means) {
    if (solver.nested) return cost(*solver.nested, slicing, means);
    const Integrator& method = solver.method;
    const double length = slicing.length;
    const StepSize& longest =
        grade < solver.earlier.size() ? solver.earlier[grade].step : solver.step;
    double steps = longest.counts(length, slicing.count).mean;
    if (method.adaptive) steps = std::max(steps, length * std::max(adaptive_steps_, stiff_steps_));
    const double calls = steps * method.stages;
    if (solver.averaging) {
      const SliceCost average = average_cost(*solver.averaging);
      return {calls * average.evaluations, calls * average.seconds};
    }
    // Where N is dear it is most of a step, and setting up a method would take long.
    if (method.adaptive || nonlinear_ > 1e-3) return {calls, calls * nonlinear_};
    const SliceCost step = step_cost(method, means.lanes);
    return {calls, steps * step.seconds, step.width};
  }

  SliceCost step_cost(const Integrator& method, bool lanes) {
    const auto [entry, is_new] = steps_.try_emplace({method.name, lanes});
    if (!is_new) return entry->second;
    constexpr int steps = 8;
    const Solver solver(problem_, {.method = method, .step = 1, .lanes = lanes});
    const Sampler step = step_sampler(Comm::alone(), u_, {solver, 1e-9, steps, lanes});
    return entry->second = {0, typical_seconds(step, timing_seconds), solver.width()};
  }

  /// In evaluations of N, if the average is likely to be a sum of triads.
  [[nodiscard]] std::optional<double> triad_cost(const Averaging& averaging) const {
    if (!may_use_triads(spec_.triads, spec_.modes, averaging)) return std::nullopt;
    const double table = expected_triads(spec_, averaging) / triads_per_evaluation(spec_.modes);
    const bool pays = table < static_cast<double>(averaging.samples);
    if (!pays && averaging.evaluation == Evaluation::automatic) return std::nullopt;
    return table + 1;
  }

  [[nodiscard]] SliceCost average_cost(const Averaging& averaging) const {
    const auto& mean = averaging.mean_correction;
    if (const auto triads = triad_cost(averaging)) {
      const double sums = mean ? 2 : 1;
      return {sums, sums * *triads * nonlinear_};
    }
    const auto samples =
        static_cast<double>(averaging.samples - 1 + (mean ? mean->samples - 1 : 0));
    return {samples, samples * nonlinear_};
  }

  /// Only triads take long.
  [[nodiscard]] double setup_seconds(const SolverSpec& solver) const {
    if (solver.nested)
      return setup_seconds(solver.nested->coarse) + setup_seconds(solver.nested->fine);
    if (!solver.averaging || !triad_cost(*solver.averaging)) return 0;
    const double pairs = std::pow(spec_.modes, 2);
    const double search = symbols_of(problem_)
                              ? 8e-9 * pairs + 1.5e-6 * expected_triads(spec_, *solver.averaging)
                              : 3 * pairs * nonlinear_;
    return solver.averaging->mean_correction ? 2 * search : search;
  }

  const ProblemSpec& spec_;
  Problem problem_;
  State u_;
  double nonlinear_;       ///< Seconds for one evaluation, with its share of a step's arithmetic.
  double adaptive_steps_;  ///< In a unit of time, for accuracy.
  double stiff_steps_;     ///< In a unit of time, for an adaptive method's stability.
  std::map<std::pair<std::string, bool>, SliceCost> steps_;  ///< By method, and by lanes or none.
};

}  // namespace

TimeEstimate time_needed(const Descriptor& descriptor, int ranks) {
  TimeEstimate estimate{std::vector<WorkEstimate>(descriptor.runs.size())};
  for (const auto& problem : problems_of(descriptor)) {
    Estimator estimator(*problem);
    double longest = 0;
    for (std::size_t j = 0; j < descriptor.runs.size(); ++j) {
      if (descriptor.runs[j].problem != problem) continue;
      estimate.runs[j] = estimator.work(descriptor.runs[j], descriptor, ranks);
      longest = std::max(longest, descriptor.runs[j].duration());
    }
    if (descriptor.reference) estimate.reference_seconds += estimator.reference_seconds(longest);
  }
  return estimate;
}

std::string format_bytes(double bytes) {
  if (bytes < 1e9) return fmt::format("{:.0f} MB", bytes / 1e6);
  return bytes < 1e12 ? fmt::format("{:.1f} GB", bytes / 1e9)
                      : fmt::format("{:.1f} TB", bytes / 1e12);
}

std::string format_duration(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.2g} s", std::max(seconds, 0.001));
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return seconds < 172800 ? fmt::format("{:.1f} h", seconds / 3600)
                          : fmt::format("{:.3g} days", seconds / 86400);
}

}  // namespace apint
