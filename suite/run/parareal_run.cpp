#include <fmt/format.h>

#include <list>

#include "integrators/level.hpp"
#include "suite/run/best_serial.hpp"
#include "suite/run/inspector.hpp"
#include "suite/run/recorder.hpp"
#include "suite/run/run_entry.hpp"
#include "suite/run/verdicts.hpp"

namespace apint {
namespace {

constexpr double not_computed = std::numeric_limits<double>::quiet_NaN();

/// The serial fine solve, then the iterations, and what is measured of them.
class PararealJob {
 public:
  PararealJob(const Bench& bench, const RunSpec& run, Reference* reference)
      : bench_(bench),
        comm_(bench.comm),
        run_(run),
        reference_(reference),
        saved_(bench.journal.notes().stage.parareal.value_or(PararealStage())),
        entry_{blank_entry(bench, run, reference)} {
    entry_.resumed = saved_.serial || saved_.driver;
    // The set-up is timed from a moment when all ranks are awake.
    comm_.barrier();
    comm_.polling().barrier();
    const double start = now();
    level_.emplace(comm_, bench.instance.problem, *run.coarse, run.fine, run.slices,
                   run.slice_length);
    entry_.setup = comm_.max(now() - start);
    comm_.together([&] { serial_fine_ = level_->serial_fine(); });
    if (const std::string& why = level_->innermost().why_no_lanes(); !why.empty())
      entry_.notes.push_back("lanes are not used: " + why);
  }

  PararealRun run() {
    if (bench_.descriptor.serial_fine) solve_fine();
    const DriverResult result = iterate();
    report(result);
    return std::move(entry_);
  }

 private:
  [[nodiscard]] int grades() const { return level_->solvers().fine.grades; }

  void start(const char* task) {
    bench_.progress.start(fmt::format("{}: {}: {}", bench_.descriptor.name, run_.name, task));
  }

  void note_stage(std::optional<DriverNotes> driver) {
    PararealStage stage{.driver = std::move(driver), .fine_error = comm_.max(fine_error_)};
    if (serial_) stage.serial = serial_->refresh();
    bench_.journal.notes().stage = {.parareal = std::move(stage)};
  }

  void solve_fine() {
    start("serial fine solve");
    Instance& instance = bench_.instance;
    comm_.together([&] { fine_states_.emplace(comm_, run_.slices, instance.problem.modes()); });
    entries_.emplace_back(bench_.journal, "fine", *fine_states_, entry_.resumed);
    SerialState& state =
        serial_.emplace(bench_.journal, saved_.serial, "serial", instance.initial).state;
    fine_error_ = saved_.fine_error;
    SerialSolve plan{.slices = run_.slices,
                     .advance = comm_.is_root() ? serial_fine_ : Propagator(),
                     .bound = instance.bound};
    plan.deliver = [&](int slice, ConstModes u) {
      std::copy(u.begin(), u.end(), (*fine_states_)[slice].begin());
      fine_error_ = worse(fine_error_, error_vs_reference(slice, u));
    };
    plan.pause = [&] {
      bench_.progress.update(static_cast<double>(state.done) / run_.slices);
      bench_.journal.pause(false, [&] { note_stage(std::nullopt); });
      return true;
    };
    solve_serially(comm_, plan, state);
    fine_error_ = comm_.max(fine_error_);
    if (state.diverged) {
      entry_.warnings.push_back(
          fmt::format("the serial fine solve diverged in slice {}, by t = {:g}", state.done,
                      (state.done + 1) * run_.slice_length));
    } else {
      entry_.fine_error = if_finite(fine_error_);
      entry_.serial_fine = state.seconds;
    }
  }

  [[nodiscard]] double error_vs_reference(int slice, ConstModes u) const {
    return reference_ != nullptr ? reference_->error(run_.slice_length, slice, u) : not_computed;
  }

  DriverOptions driver_options() {
    FieldDistance& distance = bench_.instance.distance;
    DriverOptions options;
    options.slices = run_.slices;
    options.iterations = run_.iterations;
    options.tolerance = run_.tolerance;
    options.schedule = run_.schedule;
    options.distance = std::ref(distance);
    options.bound = bench_.instance.bound;
    if (fine_states_) options.consulted.push_back(&*fine_states_);
    if (reference_ != nullptr) options.consulted.push_back(&reference_->states(run_.slice_length));
    options.measure = [this, &distance](int slice, ConstModes u) {
      const bool has_fine = serial_ && slice < serial_->state.done;
      return ErrorPair{has_fine ? distance(u, (*fine_states_)[slice]) : not_computed,
                       error_vs_reference(slice, u)};
    };
    options.tick = [this](double share) {
      bench_.progress.update(share);
      // With a checkpoint a stop is left for the next pause, where there is something to save.
      if (!bench_.journal.is_saved() && bench_.progress.must_stop()) throw Stopped();
    };
    if (bench_.journal.is_saved()) {
      // However rare the saves, a request to stop is heard soon.
      options.pause_seconds = std::min(0.2, bench_.journal.interval() / 25);
      options.pause = [this](bool iteration_ended) {
        bench_.journal.pause(iteration_ended, [&] { note_stage(notes_of(driver_->state())); });
      };
    }
    return options;
  }

  DriverResult iterate() {
    start("parareal");
    driver_.emplace(comm_, bench_.instance.initial, level_->solvers(), driver_options());
    int number = 0;
    for (Trajectory* states : driver_->trajectories()) {
      entries_.emplace_back(bench_.journal, fmt::format("driver/{}", number++), *states,
                            saved_.driver.has_value());
    }
    if (saved_.driver) driver_->resume(driver_state_from(*saved_.driver, run_, grades()));
    return driver_->run();
  }

  void report(const DriverResult& result) {
    Work coarse;
    Work fine;
    for (std::size_t k = 0; k < result.log.size(); ++k) {
      const IterationLog& log = result.log[k];
      coarse += log.coarse;
      fine += log.fine;
      entry_.history.push_back({static_cast<int>(k), if_finite(log.errors[0]),
                                if_finite(log.errors[1]),
                                reference_ != nullptr && reference_->cannot_measure(log.errors[1]),
                                k == 0 ? Number() : if_finite(log.update)});
    }
    entry_.iterations = result.iterations;
    entry_.evaluations = coarse.nonlinear + fine.nonlinear;
    entry_.coarse_evaluations = coarse.nonlinear;
    entry_.fine_evaluations = fine.nonlinear;
    entry_.coarse = summary_of(level_->coarse(), run_.slice_length, coarse);
    entry_.fine = fine_summary(result, fine);
    entry_.wall = result.times.wall;
    entry_.coarse_seconds = result.times.coarse;
    entry_.fine_seconds = result.times.fine;
    entry_.measurement = result.times.measurement;
    record(result);
    if (result.status == Status::diverged) {
      set_diverged(entry_, run_, result.iterations, result.diverged_slice.value_or(0));
      return;
    }
    entry_.status = result.status;
    set_error(entry_, result.log.back().errors[1], reference_);
    set_final_state(entry_, bench_, result.final_state);
    inspect();
    const int exact_after = exact_iteration(run_.slices, grades());
    warn_about_convergence(entry_, run_, exact_after);
    warn_about_wrong_answer(entry_, exact_after);
    model(result, coarse);
  }

  /// The steps are those of the serial fine solver.
  SolverSummary fine_summary(const DriverResult& result, const Work& all) {
    const SolverSpec& spec = level_->fine().spec();
    const double length = run_.slice_length;
    SolverSummary summary = summary_of(level_->fine(), length, all);
    auto steps = static_cast<double>(level_->serial_steps());
    if (const SolverSpec& innermost = level_->innermost().spec(); innermost.method.adaptive) {
      const bool is_known = result.last_grade.solves > 0 && !spec.nested;
      steps =
          steps_per_slice(innermost, length, is_known ? result.last_grade : first_serial_slice());
    }
    summary.steps_per_slice = if_finite(steps);
    summary.step = if_finite(length / steps);
    if (spec.lanes) summary.lanes = level_->innermost().width();
    if (spec.earlier.empty() || result.iterations < grades()) return summary;
    for (std::size_t j = 0; j <= spec.earlier.size(); ++j) {
      const SolverSpec graded = grade_alone(spec, j);
      const Work& work = j < spec.earlier.size() ? result.log.at(j + 1).fine : result.last_grade;
      summary.grades.push_back({if_finite(steps_per_slice(graded, length, work)),
                                spec.method.adaptive ? graded.tolerance : Number(), work.solves});
    }
    return summary;
  }

  Work first_serial_slice() {
    const Evaluations& counted = level_->innermost().evaluations();
    const Evaluations before = counted;
    State u = bench_.instance.initial;
    comm_.together([&] { serial_fine_(u, 0); });
    return {1, counted.nonlinear - before.nonlinear, counted.averaged - before.averaged};
  }

  void model(const DriverResult& result, const Work& coarse) {
    const double length = run_.slice_length;
    const SolverInUse coarse_use{level_->coarse(), length,
                                 steps_per_slice(level_->coarse().spec(), length, coarse)};
    const SolverInUse fine_use{level_->innermost(), length,
                               entry_.fine.steps_per_slice.value_or(1)};
    const CostSamples samples =
        sample_costs(comm_, level_->coarse_group(), bench_.instance.initial, fine_use, &coarse_use);
    set_costs(entry_, samples);
    set_speedups(entry_,
                 speedup_terms(result, fine_use.steps_per_slice, median(samples.fine_step),
                               median(samples.coarse_slice)),
                 result.cost_model, result.deployment);
  }

  void inspect() {
    Trajectory& solution = *driver_->trajectories().back();
    if (run_.mean_error) solution.redeal(1);  // As the reference is dealt.
    Inspector inspector(bench_, run_, reference_);
    comm_.together([&] {
      for (int slice = 0; slice < run_.slices; ++slice) {
        if (solution.holds(slice)) inspector.inspect(slice, solution[slice]);
      }
    });
    inspector.report(entry_);
  }

  void record(const DriverResult& result) {
    const std::optional<RecordSpec>& spec = run_.record;
    if (!spec) return;
    Record& record = entry_.record.emplace();
    if (result.status != Status::diverged) {
      std::optional<Recorder> recorder;
      comm_.on_root([&] { recorder.emplace(bench_, run_); });
      driver_->solution().visit_on_root(
          [&](int slice, ConstModes u) { recorder->observe(slice, u); }, spec->every);
      comm_.on_root([&] {
        if (run_.slices % spec->every != 0) recorder->observe(run_.slices - 1, result.final_state);
        record = recorder->finish();
      });
    }
    if (spec->path_slices > 0) comm_.on_root([&] { record.paths = record_paths(bench_, run_); });
  }

  const Bench& bench_;
  const Comm& comm_;
  const RunSpec& run_;
  Reference* reference_;
  PararealStage saved_;
  PararealRun entry_;
  std::optional<Level> level_;
  Propagator serial_fine_;
  std::optional<Trajectory> fine_states_;
  std::optional<SavedMarch> serial_;
  double fine_error_ = 0;
  std::optional<Driver> driver_;
  std::list<Journal::Entry> entries_;
};

}  // namespace

PararealRun run_parareal(const Bench& bench, const RunSpec& run, Reference* reference) {
  Stage& stage = bench.journal.notes().stage;
  const PararealRun* iterated = stage.entry ? std::get_if<PararealRun>(&*stage.entry) : nullptr;
  PararealRun entry = iterated != nullptr ? *iterated : PararealJob(bench, run, reference).run();
  if (bench.descriptor.best_serial && reference != nullptr && entry.error && entry.serial_fine) {
    bench.journal.pause(true, [&] { stage = {.entry = entry}; });
    entry.best_serial = find_best_serial(bench, run, *reference, entry);
    set_net_speedups(entry);
  }
  return entry;
}

}  // namespace apint
