#include <fmt/format.h>

#include <list>

#include "libcore/driver.hpp"
#include "suite/run/best_serial.hpp"
#include "suite/run/recorder.hpp"
#include "suite/run/run_entry.hpp"
#include "suite/run/verdicts.hpp"

namespace apint {
namespace {

constexpr double not_computed = std::numeric_limits<double>::quiet_NaN();

/// The serial fine solve, then the iterations, and what is measured of them.
class PararealJob {
 public:
  PararealJob(const Bench& bench, const RunSpec& run, const Reference* reference)
      : bench_(bench),
        comm_(bench.comm),
        run_(run),
        reference_(reference),
        saved_(bench.journal.notes().stage.parareal.value_or(PararealStage())),
        entry_{blank_entry(bench, run, reference)},
        team_(comm_.teams(team_size(comm_, *run.coarse))) {
    const double start = now();
    comm_.together([&] {
      coarse_ = coarse_solver_.emplace(bench.instance.problem, *run.coarse, team_)
                    .propagator(run.slice_length);
      fine_ = fine_solver_.emplace(bench.instance.problem, run.fine).propagator(run.slice_length);
    });
    entry_.setup = comm_.max(now() - start);
    entry_.resumed = saved_.serial || saved_.driver;
    if (coarse_solver_->average() &&
        coarse_solver_->average()->evaluation == Evaluation::quadrature) {
      team_size_ = team_size(comm_, *run.coarse);
    }
  }

  PararealRun run() {
    if (bench_.descriptor.serial_fine) solve_serially();
    const DriverResult result = iterate();
    report(result);
    return std::move(entry_);
  }

 private:
  void start(const char* task) {
    bench_.progress.start(fmt::format("{}: {}: {}", bench_.descriptor.name, run_.name, task));
  }

  void note_stage(std::optional<DriverNotes> driver) {
    PararealStage stage{.driver = std::move(driver), .fine_error = comm_.max(fine_error_)};
    if (serial_) stage.serial = serial_->refresh();
    bench_.journal.notes().stage = {.parareal = std::move(stage)};
  }

  void solve_serially() {
    start("serial fine solve");
    Instance& instance = bench_.instance;
    comm_.together([&] { fine_states_.emplace(comm_, run_.slices, instance.problem.modes()); });
    entries_.emplace_back(bench_.journal, "fine", *fine_states_, entry_.resumed);
    MarchState& state =
        serial_.emplace(bench_.journal, saved_.serial, "serial", instance.initial).state;
    fine_error_ = saved_.fine_error;
    March plan{.slices = run_.slices,
               .advance = comm_.is_root() ? fine_ : Propagator(),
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
    march(comm_, plan, state);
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
    options.team_size = team_size_;
    options.coarse_evaluations = &coarse_solver_->evaluations();
    options.fine_evaluations = &fine_solver_->evaluations();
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
      options.pause_seconds = bench_.journal.interval() / 25;
      options.pause = [this](bool iteration_ended) {
        bench_.journal.pause(iteration_ended, [&] { note_stage(notes_of(driver_->state())); });
      };
    }
    return options;
  }

  DriverResult iterate() {
    start("parareal");
    driver_.emplace(comm_, bench_.instance.initial, coarse_, fine_, driver_options());
    int number = 0;
    for (Trajectory* states : driver_->trajectories()) {
      entries_.emplace_back(bench_.journal, fmt::format("driver/{}", number++), *states,
                            saved_.driver.has_value());
    }
    if (saved_.driver) driver_->resume(driver_state_from(*saved_.driver, run_));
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
                                is_below_accuracy(log.errors[1], reference_),
                                k == 0 ? Number() : if_finite(log.update)});
    }
    entry_.iterations = result.iterations;
    entry_.evaluations = coarse.nonlinear + fine.nonlinear;
    entry_.coarse_evaluations = coarse.nonlinear;
    entry_.fine_evaluations = fine.nonlinear;
    entry_.coarse = summary_of(*coarse_solver_, run_.slice_length, coarse);
    entry_.fine = summary_of(*fine_solver_, run_.slice_length, fine);
    entry_.wall = result.times.wall;
    entry_.coarse_seconds = result.times.coarse;
    entry_.fine_seconds = result.times.fine;
    entry_.measurement = result.times.measurement;
    if (run_.record) record(result.status != Status::diverged);
    if (result.status == Status::diverged) {
      set_diverged(entry_, run_, result.iterations, result.diverged_slice.value_or(0));
      return;
    }
    entry_.status = result.status;
    set_error(entry_, result.log.back().errors[1], reference_);
    set_final_state(entry_, bench_, result.final_state);
    warn_about_convergence(entry_, run_);
    model(result.iterations, coarse, fine);
  }

  void model(int iterations, const Work& coarse, Work fine) {
    if (fine.solves == 0 && run_.fine.method.adaptive) fine = first_fine_slice();
    const double length = run_.slice_length;
    const SolverInUse coarse_use{*coarse_solver_, length,
                                 steps_per_slice(*run_.coarse, length, coarse)};
    const SolverInUse fine_use{*fine_solver_, length, steps_per_slice(run_.fine, length, fine)};
    const CostSamples samples =
        sample_costs(comm_, team_, bench_.instance.initial, fine_use, &coarse_use);
    set_costs(entry_, samples);
    set_speedups(entry_,
                 {.slices = run_.slices,
                  .steps = fine_use.steps_per_slice,
                  .iterations = iterations,
                  .fine_step = median(samples.fine_step),
                  .coarse_slice = median(samples.coarse_slice),
                  .message = nominal_message_time(bench_.instance.problem.modes())},
                 {.ranks = comm_.size(),
                  .schedule = run_.schedule,
                  .team_size = team_size_,
                  .pauses = bench_.journal.is_saved(),
                  .awaits_verdict = run_.tolerance.has_value()});
  }

  /// With no iteration made, this tells how many steps an adaptive fine solver takes.
  Work first_fine_slice() {
    const Evaluations before = fine_solver_->evaluations();
    State u = bench_.instance.initial;
    comm_.together([&] { fine_(u, 0); });
    const Evaluations& after = fine_solver_->evaluations();
    return {1, after.nonlinear - before.nonlinear, after.averaged - before.averaged};
  }

  void record(bool has_solution) {
    Record& record = entry_.record.emplace();
    if (has_solution) {
      std::optional<Recorder> recorder;
      comm_.on_root([&] { recorder.emplace(bench_, run_); });
      driver_->solution().visit_on_root(
          [&](int slice, ConstModes u) { recorder->observe(slice, u); }, run_.record->every);
      comm_.on_root([&] { record = recorder->finish(); });
    }
    comm_.on_root([&] {
      if (run_.record->path_slices > 0) record.paths = record_paths(bench_, run_);
    });
  }

  const Bench& bench_;
  const Comm& comm_;
  const RunSpec& run_;
  const Reference* reference_;
  PararealStage saved_;
  PararealRun entry_;
  Comm team_;
  int team_size_ = 1;  ///< Triads are not shared.
  std::optional<Solver> coarse_solver_, fine_solver_;
  Propagator coarse_, fine_;
  std::optional<Trajectory> fine_states_;
  std::optional<SavedMarch> serial_;
  double fine_error_ = 0;
  std::optional<Driver> driver_;
  std::list<Journal::Entry> entries_;
};

}  // namespace

PararealRun run_parareal(const Bench& bench, const RunSpec& run, const Reference* reference) {
  Stage& stage = bench.journal.notes().stage;
  const PararealRun* iterated = stage.entry ? std::get_if<PararealRun>(&*stage.entry) : nullptr;
  PararealRun entry = iterated != nullptr ? *iterated : PararealJob(bench, run, reference).run();
  if (bench.descriptor.best_serial && reference != nullptr && entry.error && entry.serial_fine) {
    bench.journal.pause(true, [&] { stage = {.entry = entry}; });
    compare_with_best_serial(bench, run, *reference, entry);
  }
  return entry;
}

}  // namespace apint
