#include "suite/run/experiment.hpp"

#include <fmt/format.h>

#include <list>
#include <set>

#include "libcore/errors.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/io/files.hpp"
#include "suite/io/json.hpp"
#include "suite/run/provenance.hpp"
#include "suite/run/repeats.hpp"
#include "suite/run/run.hpp"
#include "suite/run/speedups.hpp"

namespace apint {
namespace {

std::string position_of(const Stage& stage) {
  if (stage.reference) return "within the reference solution";
  if (stage.serial) return fmt::format("at slice {} of the next", stage.serial->solution->done);
  if (stage.entry) return "after the last iteration of the next";
  if (!stage.parareal) return "at the start of the next";
  if (const auto& driver = stage.parareal->driver)
    return fmt::format("at iteration {}, slice {} of the next", driver->iteration, driver->slice);
  return fmt::format("at slice {} of the serial fine solve of the next",
                     stage.parareal->serial.value_or(SavedSolve()).done);
}

void abridge(RunBase& entry) {
  entry.grid.clear();
  entry.final_state.clear();
  entry.samples.reset();
}

void abridge(PararealRun& entry) {
  abridge(static_cast<RunBase&>(entry));
  entry.prediction.reset();
  entry.in_run.reset();
}

/// The work on one descriptor.
class Experiment {
 public:
  /// Opens the checkpoint, and throws if that is damaged or of another descriptor.
  Experiment(const Descriptor& descriptor, const FullRegistry& registry, const Comm& comm,
             const ExperimentOptions& options)
      : descriptor_(descriptor),
        registry_(registry),
        comm_(comm),
        folder_(options.folder),
        progress_(options.callbacks, comm.is_root(), descriptor.name + ": "),
        checkpoint_(comm, descriptor, registry, options, progress_) {}

  /// Makes the runs that are not finished.
  void run() {
    provenance_ = provenance(comm_);
    provenance_.resumed = checkpoint_.is_resumed();
    if (checkpoint_.is_resumed()) announce_resumption();
    checkpoint_.saved().build = provenance_;
    try {
      const auto problems = problems_of(descriptor_);
      for (std::size_t p = 0; p < problems.size(); ++p) run_problem(*problems[p], p);
      checkpoint_.save();
    } catch (const Stopped&) {
      throw_stopped();
    } catch (const SharedFailure&) {
      // Without a checkpoint one rank stops a solve by throwing, which arrives as a failure.
      if (!checkpoint_.has_file() && comm_.max(progress_.is_stopped() ? 1 : 0) > 0) throw_stopped();
      throw;
    }
  }

  /// On rank 0: the runs that are finished, also after a failure.
  [[nodiscard]] Result result() {
    const SavedWork& saved = checkpoint_.saved();
    Result result{.name = descriptor_.name,
                  .descriptor = std::make_shared<const Json>(Json::parse(descriptor_.text)),
                  .provenance = provenance_,
                  .references = saved.references};
    auto spec = descriptor_.runs.begin();
    for (const std::optional<Run>& run : saved.runs) {
      // These two may have changed since a checkpoint was saved.
      const auto label = [&spec](RunBase& entry) {
        entry.group = spec->group;
        entry.headline = spec->headline;
      };
      if (run) std::visit(label, result.runs.emplace_back(*run));
      ++spec;
    }
    return result;
  }

 private:
  /// The runs on one problem share its set-up, its reference solution, and the search for the best
  /// serial method, which comes after all of them.
  void run_problem(const ProblemSpec& problem, std::size_t position) {
    SavedWork& saved = checkpoint_.saved();
    std::vector<std::size_t> left;
    bool is_finished = true;
    for (std::size_t j = 0; j < descriptor_.runs.size(); ++j) {
      if (descriptor_.runs[j].problem.get() != &problem) continue;
      if (!saved.runs[j]) left.push_back(j);
      is_finished = is_finished && saved.runs[j] && std::ranges::count(saved.to_compare, j) == 0;
    }
    if (is_finished) return;
    warn_once(problem.warnings);
    std::optional<InitialValueProblem> ivp;
    comm_.together([&] { ivp.emplace(problem, descriptor_.runs); });
    std::optional<Reference> reference;
    if (descriptor_.reference) {
      reference.emplace(comm_, *ivp, descriptor_, position, checkpoint_, progress_);
      ivp->bound_by_reference(reference->largest());
    }
    for (const std::size_t j : left) {
      const double start = now();
      saved.runs[j] = make_run(*ivp, ivp->with_steps_for_pulses(descriptor_.runs[j]),
                               reference ? &*reference : nullptr);
      saved.stage = {};
      if (descriptor_.brief) std::visit([](auto& entry) { abridge(entry); }, *saved.runs[j]);
      if (needs_best_serial(*saved.runs[j])) saved.to_compare.push_back(j);
      const RunBase& entry = base_of(*saved.runs[j]);
      warn_about(entry, problem);
      progress_.say(fmt::format("{}: {} after {}", entry.name, word_for(entry.status),
                                format_duration(now() - start)));
      if (j != left.back() || !saved.to_compare.empty()) checkpoint_.pause(true);
    }
    if (reference && !saved.to_compare.empty()) compare_with_best_serial(*ivp, *reference);
    reference.reset();  // No later checkpoint needs it.
    checkpoint_.pause(true);
  }

  Run make_run(const InitialValueProblem& ivp, const RunSpec& run, Reference* reference) {
    if (const std::optional<Run>& solved = checkpoint_.saved().stage.entry) return *solved;
    const RunOutputs outputs{progress_, checkpoint_, {folder_, descriptor_, run}};
    if (!run.is_parareal()) return run_serial(comm_, ivp, run, reference, outputs);
    return run_parareal(comm_, ivp, run, descriptor_.serial_fine, reference, outputs);
  }

  [[nodiscard]] bool needs_best_serial(const Run& run) const {
    const auto* entry = std::get_if<PararealRun>(&run);
    return descriptor_.best_serial && entry != nullptr && entry->error && entry->serial_fine &&
           entry->costs;
  }

  /// Finds the best serial method for each run that waits for it, and times the two in turn.
  void compare_with_best_serial(const InitialValueProblem& ivp, Reference& reference) {
    SavedWork& saved = checkpoint_.saved();
    std::vector<FinishedRun> runs;
    for (const std::size_t j : saved.to_compare)
      runs.push_back({ivp.with_steps_for_pulses(descriptor_.runs[j]),
                      std::get<PararealRun>(saved.runs[j].value())});
    const double start = now();
    const auto winners =
        find_best_serial(comm_, ivp, runs, reference, registry_.methods, checkpoint_, progress_);
    progress_.say("the search for the best serial method took " + format_duration(now() - start));

    for (std::size_t j = 0; j < runs.size(); ++j) {
      if (!comm_.from_root(winners[j].has_value())) continue;
      const SerialWinner winner = winners[j].value_or(SerialWinner());
      const std::size_t position = saved.to_compare[j];
      auto& entry = std::get<PararealRun>(saved.runs[position].value());
      if (!entry.resumed)
        entry.repeats =
            time_repeats(comm_, ivp, runs[j], winner, descriptor_.repeats, checkpoint_, progress_);
      if (!comm_.is_root()) continue;
      entry.best_serial =
          describe(winner, runs[j].run, member(descriptor_.resolved["runs"][position], "problem"));
      set_net_speedups(entry);
    }
    saved.to_compare.clear();
  }

  void warn_once(const std::vector<std::string>& warnings) {
    for (const std::string& warning : warnings) {
      if (warned_.insert(warning).second) progress_.warn(warning);
    }
  }

  /// The warnings that a run has from its problem are given without its name.
  void warn_about(const RunBase& entry, const ProblemSpec& problem) {
    warn_once(problem.warnings);
    for (const std::string& warning : entry.warnings) {
      if (!warned_.contains(warning)) progress_.warn(entry.name + ": " + warning);
    }
  }

  void announce_resumption() {
    const SavedWork& saved = checkpoint_.saved();
    const auto left = std::ranges::count_if(saved.runs, [](const auto& run) { return !run; });
    progress_.say(fmt::format("resuming from {}, with {} of {} runs finished{}",
                              checkpoint_.path().string(), std::ssize(saved.runs) - left,
                              saved.runs.size(), left > 0 ? ", " + position_of(saved.stage) : ""));
    for (std::size_t j = 0; j < saved.runs.size(); ++j) {
      if (saved.runs[j]) warn_about(base_of(*saved.runs[j]), *descriptor_.runs[j].problem);
    }
    if (!is_same_build(saved.build, provenance_)) {
      progress_.warn(
          "the checkpoint is from another build or processor, so the last bits may differ from "
          "those of an unbroken run");
    }
  }

  /// If the cause was an exception in a callback, its rank gets that and the others its message.
  [[noreturn]] void throw_stopped() const {
    const FirstFailure& failure = progress_.failure();
    try {
      comm_.share_failure(failure);
    } catch (const SharedFailure&) {
      if (failure) failure.rethrow();
      throw;
    }
    throw Stopped();
  }

  const Descriptor& descriptor_;
  const FullRegistry& registry_;
  const Comm& comm_;
  std::filesystem::path folder_;
  Progress progress_;
  Checkpoint checkpoint_;
  Provenance provenance_;
  std::set<std::string> warned_;
};

bool writes_netcdf(const Descriptor& descriptor) {
  return std::ranges::any_of(descriptor.runs,
                             [](const RunSpec& run) { return run.record && run.record->netcdf; });
}

}  // namespace

void run_descriptors(std::span<const Descriptor> descriptors, const FullRegistry& registry,
                     const Comm& comm, const ExperimentOptions& options,
                     const ResultHandler& handle) {
  // All that can be refused is refused before any work.
  if (!(options.checkpoint_interval >= 0))
    throw InputError("checkpoint_interval: expected at least 0");
  require_one_build(comm);
  if (std::ranges::any_of(descriptors, writes_netcdf))
    comm.on_root([&] { require_writable_folder(options.folder); });
  std::list<Experiment> experiments;
  for (const Descriptor& descriptor : descriptors)
    experiments.emplace_back(descriptor, registry, comm, options);

  for (std::size_t position = 0; !experiments.empty(); ++position, experiments.pop_front()) {
    Experiment& experiment = experiments.front();
    try {
      experiment.run();
    } catch (...) {
      if (comm.is_root()) handle(position, experiment.result(), false);
      throw;
    }
    comm.on_root([&] { handle(position, experiment.result(), true); });
  }
}

}  // namespace apint
