#include <fmt/format.h>

#include "suite/run/inspector.hpp"
#include "suite/run/recorder.hpp"
#include "suite/run/run_entry.hpp"

namespace apint {

SerialRun run_serial(const Bench& bench, const RunSpec& run, const Reference* reference) {
  const Comm& comm = bench.comm;
  Instance& instance = bench.instance;
  SerialRun entry{blank_entry(bench, run, reference)};
  SerialStage saved = bench.journal.notes().stage.serial.value_or(SerialStage());
  if (saved.record &&
      !comm.from_root(comm.is_root() && Recorder::can_resume(bench, run, *saved.record))) {
    bench.progress.say(
        fmt::format("{}: its unfinished NetCDF file is gone, so it starts again", run.name));
    saved = {};
  }
  entry.resumed = saved.solution.has_value();
  bench.progress.start(fmt::format("{}: {}", bench.descriptor.name, run.name));

  const Comm group = comm.consecutive_groups(
      run.fine.averaging ? std::min(run.fine.averaging->ranks, comm.size()) : 1);
  std::optional<Solver> solver;
  std::optional<Recorder> recorder;
  SerialSolve plan{.slices = run.slices, .bound = instance.bound};
  const double setup_start = now();
  comm.together([&] {
    solver.emplace(instance.problem, run.fine, group);
    const bool is_shared =
        solver->average() && solver->average()->evaluation == Evaluation::quadrature;
    if (is_shared ? comm.rank() == group.rank() : comm.is_root())
      plan.advance = solver->propagator(run.slice_length);
  });
  entry.setup = now() - setup_start;
  comm.on_root([&] {
    if (!run.record) return;
    recorder.emplace(bench, run, saved.record);
    plan.observe = [&](int slice, ConstModes u) { recorder->observe(slice, u); };
  });

  SavedMarch solution(bench.journal, saved.solution, "serial", instance.initial);
  const SerialState& state = solution.state;
  double error = saved.error;
  double measurement = 0;
  const auto work_so_far = [&] {
    std::array counts{solver->evaluations().nonlinear, solver->evaluations().averaged};
    comm.sum(counts);
    return Work{state.done + (state.diverged ? 1 : 0), counts[0] + saved.nonlinear,
                counts[1] + saved.averaged};
  };
  Inspector inspector(bench, run, reference, saved.tail);
  plan.deliver = [&](int slice, ConstModes u) {
    const double start = now();
    if (reference != nullptr) error = worse(error, reference->error(run.slice_length, slice, u));
    inspector.inspect(slice, u);
    measurement += now() - start;
  };
  plan.pause = [&] {
    bench.progress.update(static_cast<double>(state.done) / run.slices);
    bench.journal.pause(false, [&] {
      const Work work = work_so_far();
      SerialStage stage{solution.refresh(), comm.max(error), work.nonlinear, work.averaged,
                        inspector.tail()};
      comm.on_root([&] {
        if (recorder) stage.record = recorder->save();
      });
      bench.journal.notes().stage = {.serial = std::move(stage)};
    });
    return true;
  };
  solve_serially(comm, plan, solution.state);

  const Work work = work_so_far();
  entry.evaluations = work.nonlinear;
  entry.solver = summary_of(*solver, run.slice_length, work);
  entry.wall = state.seconds;
  entry.measurement = comm.max(measurement);
  if (state.diverged) {
    set_diverged(entry, run, std::nullopt, state.done);
  } else {
    set_error(entry, comm.max(error), reference);
    inspector.report(entry);
    set_final_state(entry, bench, state.u);
    const SolverInUse use{*solver, run.slice_length,
                          steps_per_slice(run.fine, run.slice_length, work)};
    set_costs(entry, sample_costs(comm, group, instance.initial, use, nullptr));
  }
  comm.on_root([&] {
    if (recorder) entry.record = recorder->finish();
  });
  return entry;
}

}  // namespace apint
