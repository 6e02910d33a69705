#include "suite/run/entry.hpp"
#include "suite/run/parareal_run.hpp"
#include "suite/run/speedups.hpp"

namespace apint {
namespace {

std::vector<Iterate> history_of(const DriverResult& result, const Reference* reference) {
  std::vector<Iterate> history;
  for (const IterationLog& log : result.log) {
    const auto k = static_cast<int>(history.size());
    history.push_back({k, if_finite(log.errors[0]), if_finite(log.errors[1]),
                       reference != nullptr && reference->cannot_measure(log.errors[1]),
                       k == 0 ? Number() : if_finite(log.update)});
  }
  return history;
}

/// The work of the serial fine solver in the first slice.
Work first_serial_slice(const Comm& comm, const Level& level, State u) {
  const Evaluations& counted = level.innermost().evaluations();
  const Evaluations before = counted;
  comm.together([&] { level.serial_fine()(u, 0); });
  return {1, counted.nonlinear - before.nonlinear, counted.averaged - before.averaged};
}

/// The steps are those of the serial fine solver.
SolverSummary fine_summary(const Comm& comm, const Level& level, const State& initial,
                           const DriverResult& result, const Work& all) {
  const SolverSpec& spec = level.fine().spec();
  const double length = level.slice_length();
  SolverSummary summary = summary_of(level.fine(), length, level.slices(), all);
  double steps = level.serial_steps();
  if (const SolverSpec& innermost = level.innermost().spec(); innermost.method.adaptive) {
    const bool is_known = result.last_grade.solves > 0 && !spec.nested;
    steps =
        steps_per_slice(innermost, length, level.slices(),
                        is_known ? result.last_grade : first_serial_slice(comm, level, initial));
  }
  summary.steps_per_slice = if_finite(steps);
  summary.step = if_finite(length / steps);
  if (spec.lanes) summary.lanes = level.innermost().width();
  if (spec.earlier.empty() || result.iterations < level.solvers().fine.grades) return summary;
  for (std::size_t j = 0; j <= spec.earlier.size(); ++j) {
    const SolverSpec graded = grade_alone(spec, j);
    const Work& work = j < spec.earlier.size() ? result.log.at(j + 1).fine : result.last_grade;
    summary.grades.push_back({if_finite(steps_per_slice(graded, length, level.slices(), work)),
                              spec.method.adaptive ? graded.tolerance : Number(), work.solves});
  }
  return summary;
}

void set_work(PararealRun& entry, const Comm& comm, const Level& level, const State& initial,
              const DriverResult& result) {
  Work coarse;
  Work fine;
  for (const IterationLog& log : result.log) {
    coarse += log.coarse;
    fine += log.fine;
  }
  entry.evaluations = coarse.nonlinear + fine.nonlinear;
  entry.coarse_evaluations = coarse.nonlinear;
  entry.fine_evaluations = fine.nonlinear;
  entry.coarse = summary_of(level.coarse(), level.slice_length(), level.slices(), coarse);
  entry.fine = fine_summary(comm, level, initial, result, fine);
}

/// Times single steps of both solvers, and models the speedups from those.
void set_models(PararealRun& entry, const Comm& comm, const Level& level, const State& initial,
                const DriverResult& result) {
  const double length = level.slice_length();
  const SolverInUse coarse{level.coarse(), length, entry.coarse.steps_per_slice.value_or(1)};
  const SolverInUse fine{level.innermost(), length, entry.fine.steps_per_slice.value_or(1)};
  const CostSamples samples = sample_costs(comm, level.coarse_group(), initial, fine, &coarse);
  set_costs(entry, samples);
  set_speedups(entry,
               speedup_terms(result, fine.steps_per_slice, median(samples.fine_step),
                             median(samples.coarse_slice)),
               result.cost_model, result.deployment);
}

}  // namespace

PararealRun measure_parareal(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                             const PreparedParareal& prepared, const PararealSolution& solution,
                             const Reference* reference) {
  const Level& level = *prepared.level;
  const DriverResult& result = solution.result;
  PararealRun entry{blank_entry(comm, ivp.problem, run, reference)};
  if (const std::string& why = level.innermost().why_no_lanes(); !why.empty())
    entry.notes.push_back("lanes are not used: " + why);
  if (const auto& fine = solution.serial_fine; fine && !fine->diverged_slice) {
    entry.fine_error = if_finite(fine->error);
    entry.serial_fine = fine->seconds;
  }
  entry.resumed = solution.is_resumed;
  entry.iterations = result.iterations;
  entry.history = history_of(result, reference);
  entry.setup = prepared.seconds;
  entry.wall = result.times.wall;
  entry.coarse_seconds = result.times.coarse;
  entry.fine_seconds = result.times.fine;
  entry.measurement = result.times.measurement;
  entry.record = solution.record;
  set_work(entry, comm, level, ivp.initial, result);
  if (result.status == Status::diverged) {
    set_diverged(entry, run, result.iterations, result.diverged_slice.value_or(0));
    return entry;
  }
  entry.status = result.status;
  set_measures(entry, solution.measures, reference);
  set_final_state(entry, comm, ivp.spec, ivp.problem, result.final_state);
  set_models(entry, comm, level, ivp.initial, result);
  return entry;
}

}  // namespace apint
