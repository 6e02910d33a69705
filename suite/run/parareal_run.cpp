#include "suite/run/parareal_run.hpp"

#include <fmt/format.h>

#include <list>

#include "suite/run/judge.hpp"

namespace apint {
namespace {

constexpr double not_computed = std::numeric_limits<double>::quiet_NaN();

double error_against(const Reference* reference, const RunSpec& run, int slice, ConstModes u) {
  return reference != nullptr ? reference->error(run.slice_length, slice, u) : not_computed;
}

/// The fine solver's own solution, to which parareal converges. As a hook of the serial solve it
/// keeps each slice end, and its error.
class SerialFineSolution : public Hook {
 public:
  SerialFineSolution(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                     const Reference* reference, Checkpoint& checkpoint, const PararealStage& saved)
      : comm_(comm),
        ivp_(ivp),
        run_(run),
        reference_(reference),
        states_(allocate(comm, run.slices, ivp.problem.modes())),
        section_(checkpoint, "fine", states_, saved.serial || saved.driver),
        solve_(checkpoint, saved.serial, "serial", ivp.initial),
        error_(saved.fine_error) {}

  [[nodiscard]] std::optional<int> receiver(int slice) const override {
    return states_.holder(slice);
  }
  void on_slice(int slice, ConstModes u) override {
    std::ranges::copy(u, states_[slice].begin());
    error_ = worse(error_, error_against(reference_, run_, slice, u));
  }

  SerialFineOutcome solve(const Level& level, const RunOutputs& outputs) {
    Propagator advance;
    comm_.on_root([&] { advance = level.serial_fine(); });
    ProgressHook show(outputs.progress, run_.name + ": serial fine solve");
    CheckpointHook save(outputs.checkpoint, [&] { return Stage{.parareal = stage()}; });
    SerialState& state = solve_.state;
    solve_serially(comm_, {run_.slices, advance, ivp_.bound, {this, &show, &save}}, state);
    sizes_ = start_sizes(comm_, ivp_, states_, state.done);
    return {comm_.max(error_), state.seconds,
            state.diverged ? std::optional(state.done) : std::nullopt};
  }

  /// Collective. Its part of a checkpoint.
  PararealStage stage() { return {.serial = solve_.refresh(), .fine_error = comm_.max(error_)}; }

  Trajectory& states() { return states_; }
  /// On the rank that holds the slice. NaN past a blow-up.
  [[nodiscard]] double distance_to(int slice, ConstModes u) const {
    return slice < solve_.state.done ? ivp_.distance(u, states_[slice], sizes_[slice])
                                     : not_computed;
  }

 private:
  /// If one rank has too little memory, all throw.
  static Trajectory allocate(const Comm& comm, int slices, std::size_t modes) {
    std::optional<Trajectory> states;
    comm.together([&] { states.emplace(comm, slices, modes); });
    return std::move(states.value());
  }

  const Comm& comm_;
  const InitialValueProblem& ivp_;
  const RunSpec& run_;
  const Reference* reference_;
  Trajectory states_;
  Checkpoint::Section section_;
  CheckpointedState solve_;
  double error_;
  std::vector<double> sizes_;  ///< At the start of each slice.
};

/// Runs the driver, from the checkpoint if that has its position. `fine` may be null.
DriverResult iterate(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                     const Level& level, DriverOptions options, SerialFineSolution* fine,
                     const std::optional<SavedDriver>& saved, Checkpoint& checkpoint) {
  std::optional<Driver> driver;
  CheckpointHook save(checkpoint, [&] {
    PararealStage stage = fine != nullptr ? fine->stage() : PararealStage();
    stage.driver = saved_form(driver->state());
    return Stage{.parareal = std::move(stage)};
  });
  options.hooks.push_back(&save);
  options.pause_seconds = checkpoint.pause_seconds();
  driver.emplace(comm, ivp.initial, level.solvers(), std::move(options));

  std::list<Checkpoint::Section> sections;
  for (Trajectory* states : driver->trajectories())
    sections.emplace_back(checkpoint, fmt::format("driver/{}", sections.size()), *states,
                          saved.has_value());
  if (saved) driver->resume(driver_state_from(*saved, run, level.solvers().fine.grades));
  return driver->run();
}

}  // namespace

PreparedParareal prepare_parareal(const Comm& comm, const Problem& problem, const RunSpec& run) {
  // The set-up is timed from a moment when all ranks are awake.
  comm.barrier();
  comm.polling().barrier();
  const double start = now();
  auto level = std::make_unique<const Level>(comm, problem, run.coarse.value(), run.fine,
                                             run.slices, run.slice_length);
  return {std::move(level), comm.max(now() - start)};
}

DriverOptions driver_options(const InitialValueProblem& ivp, const RunSpec& run) {
  DriverOptions options;
  options.slices = run.slices;
  options.iterations = run.iterations;
  options.tolerance = run.tolerance;
  options.schedule = run.schedule;
  options.update = std::bind_front(&FieldDistance::across, &ivp.distance);
  options.bound = ivp.bound;
  return options;
}

PararealSolution solve_parareal(const Comm& comm, const InitialValueProblem& ivp,
                                const RunSpec& run, const Level& level, bool with_serial_fine,
                                Reference* reference, const RunOutputs& outputs) {
  const PararealStage saved = outputs.checkpoint.saved().stage.parareal.value_or(PararealStage());
  PararealSolution solution{.is_resumed = saved.serial || saved.driver};
  std::optional<SerialFineSolution> fine;
  if (with_serial_fine) {
    fine.emplace(comm, ivp, run, reference, outputs.checkpoint, saved);
    solution.serial_fine = fine->solve(level, outputs);
  }

  DriverOptions options = driver_options(ivp, run);
  if (fine) options.compared_with.push_back(&fine->states());
  if (reference != nullptr) options.compared_with.push_back(&reference->states(run.slice_length));
  options.measure = [&](int slice, ConstModes u) {
    return ErrorPair{fine ? fine->distance_to(slice, u) : not_computed,
                     error_against(reference, run, slice, u)};
  };
  Recorder recorder(ivp, run, outputs.netcdf);
  SolutionMeasures measures(comm, ivp, run, reference);
  ProgressHook show(outputs.progress, run.name + ": parareal");
  options.hooks = {&recorder, &measures, &show};
  solution.result = iterate(comm, ivp, run, level, std::move(options), fine ? &*fine : nullptr,
                            saved.driver, outputs.checkpoint);

  solution.measures = measures.finish(solution.result.status == Status::diverged);
  comm.on_root([&] {
    solution.record = recorder.finish();
    solution.netcdf_failure = recorder.failure();
    if (solution.record && run.record->path_slices > 0)
      solution.record->paths = record_paths(ivp, run);
  });
  return solution;
}

PararealRun run_parareal(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                         bool with_serial_fine, Reference* reference, const RunOutputs& outputs) {
  const PreparedParareal prepared = prepare_parareal(comm, ivp.problem, run);
  const PararealSolution solution =
      solve_parareal(comm, ivp, run, *prepared.level, with_serial_fine, reference, outputs);
  PararealRun entry = measure_parareal(comm, ivp, run, prepared, solution, reference);
  entry.warnings = judge(entry, run,
                         {.reference = reference,
                          .is_unresolved = solution.measures.is_unresolved,
                          .netcdf_failure = solution.netcdf_failure,
                          .serial_fine_diverged_slice =
                              solution.serial_fine.value_or(SerialFineOutcome()).diverged_slice});
  return entry;
}

}  // namespace apint
