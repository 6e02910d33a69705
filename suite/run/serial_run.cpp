#include "suite/run/entry.hpp"
#include "suite/run/judge.hpp"
#include "suite/run/run.hpp"

namespace apint {
namespace {

/// The solver of a serial run, set up.
struct PreparedSerial {
  PreparedSerial(const Comm& comm, const Problem& problem, const RunSpec& run)
      : group(comm.consecutive_groups(
            run.fine.averaging ? std::min(run.fine.averaging->ranks, comm.size()) : 1)) {
    const double start = now();
    comm.together([&] {
      solver.emplace(problem, run.fine, group);
      const bool is_shared =
          solver->average() && solver->average()->evaluation == Evaluation::quadrature;
      if (is_shared ? comm.rank() == group.rank() : comm.is_root())
        advance = solver->propagator(run.slice_length);
    });
    seconds = now() - start;
  }

  Comm group;  ///< The ranks that share the samples of its average.
  std::optional<Solver> solver;
  Propagator advance;  ///< Only on the ranks that solve.
  double seconds = 0;
};

struct SerialSolution {
  SerialState end{};
  Work work{};
  Measures measures{};
  std::optional<Record> record{};
  std::string netcdf_failure{};
  bool is_resumed = false;
};

PreparedSerial prepare(const Comm& comm, const Problem& problem, const RunSpec& run) {
  return {comm, problem, run};
}

/// What the checkpoint has of this run, unless that cannot be used.
SerialStage stage_to_resume(const Comm& comm, const RunSpec& run, const Recorder& recorder,
                            const RunOutputs& outputs) {
  SerialStage saved = outputs.checkpoint.saved().stage.serial.value_or(SerialStage());
  if (!saved.record || comm.from_root(comm.is_root() && recorder.can_resume(*saved.record)))
    return saved;
  outputs.progress.say(run.name + ": its unfinished NetCDF file is gone, so it starts again");
  return {};
}

SerialSolution solve(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                     const PreparedSerial& prepared, const Reference* reference,
                     const RunOutputs& outputs) {
  Recorder recorder(ivp, run, outputs.netcdf);
  const SerialStage saved = stage_to_resume(comm, run, recorder, outputs);
  comm.on_root([&] { recorder.start(saved.record); });
  CheckpointedState solution(outputs.checkpoint, saved.solution, "serial", ivp.initial);
  SerialState& state = solution.state;
  SolutionMeasures measures(comm, ivp, run, reference, saved);
  std::optional<Checkpoint::Section> mean_error_section;
  if (auto& terms = measures.mean_error_terms())
    mean_error_section.emplace(outputs.checkpoint, "mean_error", *terms, saved.tail.has_value());

  const auto work_so_far = [&] {
    const Evaluations& counted = prepared.solver->evaluations();
    std::array counts{counted.nonlinear, counted.averaged};
    comm.sum(counts);
    return Work{state.done + (state.diverged ? 1 : 0), counts[0] + saved.nonlinear,
                counts[1] + saved.averaged};
  };
  ProgressHook show(outputs.progress, run.name);
  CheckpointHook save(outputs.checkpoint, [&] {
    const Work work = work_so_far();
    SerialStage stage{solution.refresh(), measures.error(), work.nonlinear,
                      work.averaged,      measures.tail(),  {},
                      measures.fields()};
    comm.on_root([&] { stage.record = recorder.save(); });
    return Stage{.serial = std::move(stage)};
  });
  solve_serially(
      comm, {run.slices, prepared.advance, ivp.bound, {&recorder, &measures, &show, &save}}, state);

  SerialSolution solved{
      state, work_so_far(), measures.finish(state.diverged), {}, {}, saved.solution.has_value()};
  comm.on_root([&] {
    solved.record = recorder.finish();
    solved.netcdf_failure = recorder.failure();
  });
  return solved;
}

SerialRun measure(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                  const PreparedSerial& prepared, const SerialSolution& solution,
                  const Reference* reference) {
  SerialRun entry{blank_entry(comm, ivp.problem, run, reference)};
  entry.resumed = solution.is_resumed;
  entry.evaluations = solution.work.nonlinear;
  entry.solver = summary_of(*prepared.solver, run.slice_length, run.slices, solution.work);
  entry.setup = prepared.seconds;
  entry.wall = solution.end.seconds;
  entry.measurement = solution.measures.seconds;
  entry.record = solution.record;
  if (solution.end.diverged) {
    set_diverged(entry, run, std::nullopt, solution.end.done);
    return entry;
  }
  set_measures(entry, solution.measures, reference);
  set_final_state(entry, comm, ivp.spec, ivp.problem, solution.end.u);
  const SolverInUse use{*prepared.solver, run.slice_length,
                        entry.solver.steps_per_slice.value_or(1)};
  set_costs(entry, sample_costs(comm, prepared.group, ivp.initial, use, nullptr));
  return entry;
}

}  // namespace

SerialRun run_serial(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                     const Reference* reference, const RunOutputs& outputs) {
  const PreparedSerial prepared = prepare(comm, ivp.problem, run);
  const SerialSolution solution = solve(comm, ivp, run, prepared, reference, outputs);
  SerialRun entry = measure(comm, ivp, run, prepared, solution, reference);
  entry.warnings = judge(entry, run,
                         {.reference = reference,
                          .is_unresolved = solution.measures.is_unresolved,
                          .netcdf_failure = solution.netcdf_failure});
  return entry;
}

}  // namespace apint
