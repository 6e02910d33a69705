#include "suite/run/experiment.hpp"

#include <fmt/format.h>

#include "suite/descriptor/estimate.hpp"
#include "suite/io/json.hpp"
#include "suite/run/provenance.hpp"
#include "suite/run/run_entry.hpp"

namespace apint {
namespace {

std::string describe(const Stage& stage) {
  if (stage.reference) return "within the reference solution";
  if (stage.serial) return fmt::format("at slice {} of the next", stage.serial->solution->done);
  if (stage.entry) return "after the last iteration of the next";
  if (!stage.parareal) return "at the start of the next";
  if (const auto& driver = stage.parareal->driver)
    return fmt::format("at iteration {}, slice {} of the next", driver->iteration, driver->slice);
  return fmt::format("at slice {} of the serial fine solve of the next",
                     stage.parareal->serial.value_or(MarchNotes()).done);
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

}  // namespace

Experiment::Experiment(const Descriptor& descriptor, const FullRegistry& registry, const Comm& comm,
                       const ExperimentOptions& options)
    : descriptor_(descriptor),
      registry_(registry),
      comm_(comm),
      folder_(options.folder),
      progress_(options.callbacks, comm.is_root()),
      journal_(comm, descriptor, registry, options, progress_) {}

void Experiment::run() {
  provenance_ = provenance(comm_);
  provenance_.resumed = journal_.is_resumed();
  if (journal_.is_resumed()) announce_resumption();
  journal_.notes().build = provenance_;
  try {
    const auto problems = problems_of(descriptor_);
    for (std::size_t p = 0; p < problems.size(); ++p) run_problem(*problems[p], p);
  } catch (const SharedFailure&) {
    // Without a checkpoint a rank stops the driver by throwing, which arrives as a failure.
    if (!journal_.is_saved() && comm_.max(progress_.is_stopped() ? 1 : 0) > 0) throw Stopped();
    throw;
  }
}

void Experiment::announce_resumption() {
  const Notes& notes = journal_.notes();
  const auto left = std::ranges::count_if(notes.runs, [](const auto& run) { return !run; });
  progress_.say(fmt::format("{}: resuming from {}, with {} of {} runs finished{}", descriptor_.name,
                            journal_.path().string(), std::ssize(notes.runs) - left,
                            notes.runs.size(), left > 0 ? ", " + describe(notes.stage) : ""));
  if (!is_same_build(notes.build, provenance_)) {
    progress_.warn(
        "the checkpoint is from another build or processor, so the last bits may differ from those "
        "of an unbroken run");
  }
}

void Experiment::run_problem(const ProblemSpec& problem, std::size_t position) {
  Notes& notes = journal_.notes();
  std::vector<std::size_t> left;
  double duration = 0;
  for (std::size_t j = 0; j < descriptor_.runs.size(); ++j) {
    if (descriptor_.runs[j].problem.get() != &problem) continue;
    duration = std::max(duration, descriptor_.runs[j].duration());
    if (!notes.runs[j]) left.push_back(j);
  }
  if (left.empty()) return;
  for (const std::string& warning : problem.warnings)
    progress_.warn(descriptor_.name + ": " + warning);
  std::optional<Instance> instance;
  comm_.together([&] { instance.emplace(problem, duration); });
  const Bench bench{comm_, registry_, descriptor_, folder_, journal_, progress_, *instance};
  std::optional<Reference> reference;
  if (descriptor_.reference) reference.emplace(bench, position);
  for (const std::size_t j : left) {
    const double start = now();
    const RunSpec& run = descriptor_.runs[j];
    Reference* exact = reference ? &*reference : nullptr;
    notes.runs[j] =
        run.coarse ? Run(run_parareal(bench, run, exact)) : run_serial(bench, run, exact);
    notes.stage = {};
    if (descriptor_.brief) std::visit([](auto& entry) { abridge(entry); }, *notes.runs[j]);

    const RunBase& entry = base_of(*notes.runs[j]);
    const std::string name = descriptor_.name + ": " + run.name + ": ";
    // The first are those of its problem, which were given before the work.
    for (std::size_t w = problem.warnings.size(); w < entry.warnings.size(); ++w)
      progress_.warn(name + entry.warnings[w]);
    progress_.say(
        fmt::format("{}{} after {}", name, word_for(entry.status), format_duration(now() - start)));
    if (j == left.back()) reference.reset();  // No later checkpoint needs it.
    journal_.pause(true);
  }
}

Result Experiment::result() {
  const Notes& notes = journal_.notes();
  Result result{.name = descriptor_.name,
                .descriptor = std::make_shared<const Json>(Json::parse(descriptor_.text)),
                .provenance = provenance_,
                .references = notes.references};
  for (const std::optional<Run>& run : notes.runs) {
    if (run) result.runs.push_back(*run);
  }
  return result;
}

}  // namespace apint
