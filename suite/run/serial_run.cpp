#include <fmt/format.h>

#include "suite/io/result_file.hpp"
#include "suite/run/recorder.hpp"
#include "suite/run/run_entry.hpp"

namespace apint {

Json run_serial(const Bench& bench, const RunSpec& run, const Reference* reference) {
  const Comm& comm = bench.comm;
  Instance& instance = bench.instance;
  Json entry = blank_entry(bench, run, reference);
  Json saved = at(bench.journal.notes(), "stage.serial");
  if (!saved.is_null() &&
      !comm.from_root(comm.is_root() && Recorder::can_resume(bench, run, at(saved, "record")))) {
    bench.progress.say(
        fmt::format("{}: its unfinished NetCDF file is gone, so it starts again", run.name));
    saved = nullptr;
  }
  bench.progress.start(fmt::format("{}: {}", bench.descriptor.name, run.name));

  const Comm team = comm.teams(team_size(comm, run.fine));
  std::optional<Solver> solver;
  std::optional<Recorder> recorder;
  March plan{.slices = run.slices, .bound = instance.bound};
  const double setup_start = now();
  comm.together([&] {
    solver.emplace(instance.problem, run.fine, team);
    if (comm.rank() == team.rank()) plan.advance = solver->propagator(run.slice_length);
  });
  entry["timing"]["setup"] = now() - setup_start;
  comm.on_root([&] {
    if (!run.record) return;
    recorder.emplace(bench, run, at(saved, "record"));
    plan.observe = [&](int slice, ConstModes u) { recorder->observe(slice, u); };
  });

  SavedMarch solution(bench.journal, at(saved, "solution"), "serial", instance.initial);
  const MarchState& state = solution.state;
  double error = number_at(saved, "error").value_or(saved.is_null() ? 0 : HUGE_VAL);
  double measurement = 0;
  const auto work_so_far = [&] {
    std::array counts{solver->evaluations().nonlinear, solver->evaluations().averaged};
    // Every rank of a team sums the same triads, so one counts them.
    if (!comm.is_root()) counts[1] = 0;
    comm.sum(counts);
    return Work{state.done + (state.diverged ? 1 : 0),
                counts[0] + std::llround(number_at(saved, "nonlinear").value_or(0)),
                counts[1] + std::llround(number_at(saved, "averaged").value_or(0))};
  };
  if (reference != nullptr) {
    plan.deliver = [&](int slice, ConstModes u) {
      const double start = now();
      error = worse(error, reference->error(run.slice_length, slice, u));
      measurement += now() - start;
    };
  }
  plan.pause = [&] {
    bench.progress.update(static_cast<double>(state.done) / run.slices);
    bench.journal.pause(false, [&] {
      const Work work = work_so_far();
      Json notes = {{"solution", solution.refresh()},
                    {"error", json_number(comm.max(error))},
                    {"nonlinear", work.nonlinear},
                    {"averaged", work.averaged}};
      comm.on_root([&] { notes["record"] = recorder ? recorder->save() : Json(); });
      bench.journal.notes()["stage"] = {{"serial", std::move(notes)}};
    });
    return true;
  };
  march(comm, plan, solution.state);

  const Work work = work_so_far();
  entry["nonlinear_evaluations"] = {{"total", work.nonlinear}};
  entry["solvers"] = {{"solver", solver_entry(*solver, run.slice_length, work)}};
  entry["timing"]["wall"] = state.seconds;
  entry["timing"]["measurement"] = comm.max(measurement);
  entry["timing"]["resumed"] = !saved.is_null();
  if (state.diverged) {
    set_diverged(entry, run, std::nullopt, state.done);
  } else {
    set_error(entry, comm.max(error), reference);
    set_final_state(entry, bench, state.u);
    const SolverInUse use{*solver, run.slice_length,
                          steps_per_slice(run.fine, run.slice_length, work)};
    set_costs(entry, sample_costs(comm, team, instance.initial, use, nullptr));
  }
  comm.on_root([&] {
    if (recorder) entry["record"] = recorder->finish();
  });
  return entry;
}

}  // namespace apint
