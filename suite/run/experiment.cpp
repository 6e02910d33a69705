#include "suite/run/experiment.hpp"

#include <fmt/format.h>

#include "suite/descriptor/estimate.hpp"
#include "suite/io/result_file.hpp"
#include "suite/run/provenance.hpp"
#include "suite/run/run_entry.hpp"

namespace apint {
namespace {

std::size_t runs_finished(const Json& notes) {
  const Json& runs = notes.at("runs");
  return runs.size() - std::count(runs.begin(), runs.end(), Json());
}

std::string describe_stage(const Json& stage) {
  const auto count = [&](const char* path) { return number_at(stage, path).value_or(0); };
  if (stage.contains("reference")) return "within the reference solution";
  if (stage.contains("serial"))
    return fmt::format("at slice {} of the next", count("serial.solution.done"));
  if (stage.contains("entry")) return "after the last iteration of the next";
  if (!stage.contains("parareal")) return "at the start of the next";
  if (at(stage, "parareal.driver").is_null()) {
    return fmt::format("at slice {} of the serial fine solve of the next",
                       count("parareal.serial.done"));
  }
  return fmt::format("at iteration {}, slice {} of the next", count("parareal.driver.iteration"),
                     count("parareal.driver.slice"));
}

void announce_resumption(const Descriptor& descriptor, Journal& journal, Progress& progress) {
  Json& notes = journal.notes();
  Json build = provenance(0);
  for (const char* key : {"cores", "machine", "ranks", "date"}) build.erase(key);
  if (journal.is_resumed()) {
    const std::size_t finished = runs_finished(notes);
    progress.say(fmt::format(
        "{}: resuming from {}, with {} of {} runs finished{}", descriptor.name,
        journal.path().string(), finished, descriptor.runs.size(),
        finished < descriptor.runs.size() ? ", " + describe_stage(notes["stage"]) : ""));
    if (notes["build"] != build) {
      progress.say(
          "warning: the checkpoint is from another build or processor, so the last bits may differ "
          "from "
          "those of an unbroken run");
    }
  }
  notes["build"] = std::move(build);
}

void announce_run(const Descriptor& descriptor, const RunSpec& run, const Json& entry,
                  double seconds, Progress& progress) {
  const std::string name = descriptor.name + ": " + run.name;
  // The first are those of its problem, which were given before the work.
  const Json& warnings = entry.at("warnings");
  for (std::size_t j = run.problem->warnings.size(); j < warnings.size(); ++j) {
    progress.say("warning: " + name + ": " + warnings[j].get<std::string>());
  }
  progress.say(
      fmt::format("{}: {} after {}", name, text_at(entry, "status"), format_duration(seconds)));
}

}  // namespace

void run_experiment(const Descriptor& descriptor, const Registry& registry,
                    const std::filesystem::path& out, Journal& journal, Progress& progress) {
  const Comm& comm = journal.comm();
  Json& notes = journal.notes();
  notes["runs"].get_ref<Json::array_t&>().resize(descriptor.runs.size());
  announce_resumption(descriptor, journal, progress);

  const auto problems = problems_of(descriptor);
  for (std::size_t p = 0; p < problems.size(); ++p) {
    std::vector<std::size_t> left;
    for (std::size_t j = 0; j < descriptor.runs.size(); ++j) {
      if (descriptor.runs[j].problem == problems[p] && notes["runs"][j].is_null())
        left.push_back(j);
    }
    if (left.empty()) continue;
    for (const std::string& warning : problems[p]->warnings)
      progress.say("warning: " + descriptor.name + ": " + warning);
    std::optional<Instance> instance;
    comm.together([&] { instance.emplace(*problems[p]); });
    const Bench bench{comm, registry, descriptor, out, journal, progress, *instance};
    std::optional<Reference> reference;
    if (descriptor.reference) reference.emplace(bench, p);
    for (const std::size_t j : left) {
      const double start = now();
      const RunSpec& run = descriptor.runs[j];
      notes["runs"][j] =
          (run.coarse ? run_parareal : run_serial)(bench, run, reference ? &*reference : nullptr);
      notes["stage"] = nullptr;
      announce_run(descriptor, run, notes["runs"][j], now() - start, progress);
      if (j == left.back()) reference.reset();  // No later checkpoint needs it.
      journal.pause(true);
    }
  }
}

Json result_of(const Descriptor& descriptor, Journal& journal) {
  Json result = {{"schema", schema_version},
                 {"name", descriptor.name},
                 {"descriptor", descriptor.resolved},
                 {"provenance", provenance(journal.comm().size())},
                 {"references", journal.notes()["references"]},
                 {"runs", Json::array()}};
  result["provenance"]["resumed"] = journal.is_resumed();
  for (const Json& run : journal.notes()["runs"]) {
    if (!run.is_null()) result["runs"].push_back(run);
  }
  return result;
}

}  // namespace apint
