#include "suite/run/best_serial.hpp"

#include <algorithm>

#include "integrators/level.hpp"
#include "libcore/fft_baseline.hpp"
#include "libcore/timing.hpp"
#include "suite/baseline/search.hpp"
#include "suite/descriptor/run_keys.hpp"
#include "suite/run/entry.hpp"
#include "suite/run/reference_reader.hpp"

namespace apint {
namespace {

using baseline::SerialSearch;
using baseline::Slicing;

/// Counted costs are good to this factor. The solves within it of the best are timed.
constexpr double slack = 1.15;
/// If the run's fine solver is not accurate enough, no solve is followed past this multiple of it.
constexpr double dearest = 8;
/// Of a solve that takes longer, only some steps are timed again.
constexpr double longest_timed_again = 2;

/// A solve that competes, and its cost in counted steps.
struct Finalist {
  SerialWinner solution;
  const RunSpec* run;  ///< One that has its slice ends.
  double largest_error, cost;
  const void* source;  ///< The same solve has the same source.
};

Slicing slicing_of(const RunSpec& run) {
  return {run.slices, run.slice_length};
}

/// The serial solves that a run has made itself: that of its fine solver, and its first coarse
/// sweep.
std::vector<Finalist> own_solves(const FinishedRun& finished) {
  const auto& [run, entry] = finished;
  const CostMedians& costs = entry.costs.value();
  std::vector<Finalist> solves;
  const auto add = [&](SolverSpec solver, const SolverSummary& summary, Number error,
                       double slice_seconds) {
    const double steps = summary.steps_per_slice.value_or(1) * finished.run.slices;
    const double seconds = slice_seconds * finished.run.slices;
    if (!solver.method.adaptive && !solver.step.varies()) solver.step = summary.step.value();
    const std::int64_t evaluations = std::llround(steps * solver.method.stages);
    solves.push_back({{std::move(solver), 1, error.value_or(HUGE_VAL), evaluations, seconds},
                      &finished.run,
                      error.value_or(HUGE_VAL),
                      seconds,
                      &summary});
  };
  SolverSpec fine = grade_alone(innermost(run.fine));
  // Inner slices with steps of their own make no serial run on the outer ones.
  const bool is_a_run = !run.fine.nested || !fine.step.varies();
  add(std::move(fine), entry.fine, is_a_run ? entry.fine_error : Number(),
      std::min(entry.serial_fine.value() / run.slices,
               costs.fine_step.value_or(HUGE_VAL) * entry.fine.steps_per_slice.value_or(1)));
  if (!run.coarse->nested) {
    add(*run.coarse, entry.coarse, entry.history.front().error_vs_reference,
        costs.coarse_slice.value_or(HUGE_VAL));
  }
  return solves;
}

Finalist finalist_of(const SerialSearch::Found& found, const RunSpec& run) {
  const baseline::Trial& trial = *found.trial;
  const double seconds = std::reduce(trial.seconds.begin(), trial.seconds.end());
  return {{trial.solver, trial.settings.stride, trial.error_of_strides, trial.all_evaluations(),
           seconds, trial.setup},
          &run,
          trial.error(),
          found.cost,
          &trial};
}

bool serves(const Finalist& finalist, const RunSpec& run, double target) {
  return slicing_of(*finalist.run) == slicing_of(run) && finalist.largest_error <= target;
}

/// The steps of a solve, over the time of the FFT baseline, from a few of them timed in turn with
/// it.
double in_baselines(const InitialValueProblem& ivp, const Finalist& finalist,
                    const Sampler& transforms) {
  const SerialWinner& solution = finalist.solution;
  const Slicing strides = slicing_of(*finalist.run).by_strides(solution.stride);
  const double steps = static_cast<double>(solution.evaluations) / solution.solver.method.stages;
  const Solver solver(ivp.problem, solution.solver);
  const Sampler step =
      step_sampler(Comm::alone(), ivp.initial, {solver, strides.length, steps / strides.slices});
  const auto samples = time_in_turn(Comm::alone(), {step, transforms}, {3, 21, 0.5});
  return steps * ratio_of(samples[0], samples[1]).median;
}

/// Times the finalists in turn, and keeps the shortest time of each. The models divide it by costs
/// from the runs, and a machine that has slowed down since then must not flatter them. So each time
/// is scaled to `baseline_in_runs`, the time that the FFT baseline took there, if that was shorter.
void time_finalists(const InitialValueProblem& ivp, std::vector<Finalist>& finalists,
                    double baseline_in_runs, const std::function<void()>& between) {
  const FftBaseline transforms;
  const Sampler sample = sampler_of([&] { transforms(); });
  const auto baseline_now = [&] { return typical_seconds(sample, 1e-3); };
  std::vector<Sampler> samplers;
  double round = 0;
  for (Finalist& finalist : finalists) {
    SerialWinner& solution = finalist.solution;
    if (finalist.cost > longest_timed_again) {
      solution.seconds =
          std::min(solution.seconds, baseline_in_runs * in_baselines(ivp, finalist, sample));
      continue;
    }
    round += finalist.cost;
    solution.seconds = solution.setup = HUGE_VAL;
    samplers.emplace_back([&, &solution = solution, run = finalist.run] {
      between();
      const double before = baseline_now();
      const auto [setup, seconds] = time_serial_solve(ivp, *run, solution);
      const double scale = std::min(1.0, 2 * baseline_in_runs / (before + baseline_now()));
      solution.setup = std::min(solution.setup, scale * setup);
      solution.seconds = std::min(solution.seconds, scale * seconds);
      return seconds;
    });
  }
  time_in_turn(Comm::alone(), samplers, {1, 3, std::max(0.5, std::min(2.0, 3 * round))});
}

std::vector<std::optional<SerialWinner>> search_on_root(
    const InitialValueProblem& ivp, std::span<const FinishedRun> runs, const Reference& whole,
    ReferenceReader& reference, std::span<const Integrator> methods, Progress& progress) {
  const auto target_of = [&](const FinishedRun& run) {
    return std::max(run.entry.error.value(), whole.accuracy());
  };
  const auto exact = [&](const Slicing& slicing, int slice) {
    return reference.state(slicing.length, slice);
  };
  const baseline::TrialProblem problem{
      ivp.problem,
      ivp.initial,
      ivp.bound,
      exact,
      [&](const Slicing& slicing, int slice, ConstModes u) {
        return ivp.distance(u, exact(slicing, slice), whole.start_size(slicing.length, slice));
      },
      ivp.step_for_pulses};
  // Under stiff damping one slice of an adaptive method could take longer than the whole run.
  const bool adaptive = !ivp.has_stiff_damping();

  std::vector<Finalist> own;
  std::vector<const FinishedRun*> in_order;
  for (const FinishedRun& run : runs) {
    for (Finalist& solve : own_solves(run)) own.push_back(std::move(solve));
    in_order.push_back(&run);
  }
  std::ranges::stable_sort(in_order, std::greater(),
                           [&](const FinishedRun* run) { return target_of(*run); });
  // Durations that differ by rounding alone are one interval.
  std::map<float, SerialSearch> searches;
  const auto search_for = [&](const RunSpec& run) -> SerialSearch& {
    const auto key = static_cast<float>(run.duration() / runs[0].run.duration());
    return searches.try_emplace(key, problem, methods, adaptive).first->second;
  };
  for (std::size_t j = 0; j < in_order.size(); ++j) {
    const FinishedRun& run = *in_order[j];
    progress.update(static_cast<double>(j) / static_cast<double>(runs.size()));
    double most_seconds = dearest * run.entry.serial_fine.value();
    for (const Finalist& solve : own) {
      if (serves(solve, run.run, target_of(run)))
        most_seconds = std::min(most_seconds, slack * solve.cost);
    }
    search_for(run.run).search(slicing_of(run.run), target_of(run), most_seconds);
  }

  std::vector<Finalist> finalists;
  for (const FinishedRun& run : runs) {
    std::vector<Finalist> accurate;
    std::ranges::copy_if(own, std::back_inserter(accurate), [&](const Finalist& solve) {
      return serves(solve, run.run, target_of(run));
    });
    for (const auto& found : search_for(run.run).accurate(slicing_of(run.run), target_of(run)))
      accurate.push_back(finalist_of(found, run.run));
    std::ranges::sort(accurate, {}, &Finalist::cost);
    // An own solve's cost leaves out its set-up, so it must not put the best trial out.
    const auto is_own = [&](const Finalist& f) {
      return std::ranges::count(own, f.source, &Finalist::source) > 0;
    };
    const auto first_trial = std::ranges::find_if_not(accurate, is_own);
    for (auto solve = accurate.begin(); solve != accurate.end(); ++solve) {
      if (solve->cost > slack * accurate[0].cost && solve != first_trial) continue;
      if (std::ranges::count(finalists, solve->source, &Finalist::source) == 0)
        finalists.push_back(*solve);
    }
  }
  double baseline_in_runs = HUGE_VAL;
  for (const FinishedRun& run : runs)
    baseline_in_runs =
        std::min(baseline_in_runs, run.entry.costs.value().fft_baseline.value_or(HUGE_VAL));
  time_finalists(ivp, finalists, baseline_in_runs, [&] { exact(slicing_of(runs[0].run), 0); });

  std::vector<std::optional<SerialWinner>> winners;
  for (const FinishedRun& run : runs) {
    std::optional<SerialWinner>& best = winners.emplace_back();
    for (const Finalist& finalist : finalists) {
      const SerialWinner& solve = finalist.solution;
      if (serves(finalist, run.run, target_of(run)) &&
          (!best || solve.seconds + solve.setup < best->seconds + best->setup))
        best = solve;
    }
  }
  return winners;
}

}  // namespace

std::vector<std::optional<SerialWinner>> find_best_serial(
    const Comm& comm, const InitialValueProblem& ivp, std::span<const FinishedRun> runs,
    Reference& reference, std::span<const Integrator> methods, Checkpoint& checkpoint,
    Progress& progress) {
  progress.start("search for the best serial method");
  std::vector<std::optional<SerialWinner>> winners(runs.size());
  ReferenceReader::on_root(comm, reference, checkpoint, [&](ReferenceReader& reader) {
    winners = search_on_root(ivp, runs, reference, reader, methods, progress);
  });
  return winners;
}

std::pair<double, double> time_serial_solve(const InitialValueProblem& ivp, const RunSpec& run,
                                            const SerialWinner& solution) {
  const Slicing strides = slicing_of(run).by_strides(solution.stride);
  const double rest = run.slices % solution.stride * run.slice_length;
  std::optional<Solver> solver;
  Propagator advance;
  const double setup = seconds_of(
      [&] { advance = solver.emplace(ivp.problem, solution.solver).propagator(strides.length); });
  State u = ivp.initial;
  return {setup, seconds_of([&] {
            for (int n = 0; n < strides.slices; ++n) advance(u, n);
            const Crossing last{u, strides.slices, strides.duration()};
            if (rest > 0) solver->one_at_a_time(rest)({&last, 1});
          })};
}

BestSerial describe(const SerialWinner& solution, const RunSpec& run, const Json& problem) {
  const SolverSpec& spec = solution.solver;
  const Slicing strides = slicing_of(run).by_strides(solution.stride);
  Json serial{{"name", "best-serial"},
              {"type", "serial"},
              {"slices", strides.slices},
              {"slice_length", strides.length},
              {"solver", solver_json(spec)}};
  if (!problem.is_null()) serial["problem"] = problem;
  return {.method = spec.method.name,
          .step = spec.method.adaptive
                      ? Number()
                      : strides.length / mean_steps(spec, strides.length, strides.slices),
          .tolerance = spec.method.adaptive ? spec.tolerance : Number(),
          .error = solution.error,
          .seconds = solution.seconds,
          .setup = solution.setup,
          .window = spec.averaging ? spec.averaging->window : Number(),
          .cutoff = spec.averaging ? spec.averaging->cutoff : Number(),
          .stride = solution.stride > 1 ? solution.stride : Count(),
          .evaluations = solution.evaluations,
          .threads = 1,
          .run = std::make_shared<const Json>(std::move(serial))};
}

}  // namespace apint
