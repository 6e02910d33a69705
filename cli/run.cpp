/// The commands that take descriptors: run, check, list and tune.

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <list>
#include <thread>

#include "cli/commands.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/bundled.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/result_file.hpp"
#include "suite/io/text.hpp"
#include "suite/present/tables.hpp"
#include "suite/run/experiment.hpp"
#include "suite/run/signals.hpp"
#include "suite/tune/tune.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

struct DescriptorArguments {
  std::vector<std::string> descriptors, settings;
  std::string out = default_output_folder;
  std::string checkpoint;
  double interval = CheckpointOptions().interval;
  int ranks = 1;
  TuningGoal goal;
  std::string run;
};

void print_text(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

CLI::Option* add_descriptors(CLI::App& command, DescriptorArguments& arguments) {
  command
      .add_option("--set", arguments.settings,
                  "Change a key, as in problem.epsilon=0.05 or runs.hmm.iterations=3")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  return command
      .add_option("DESCRIPTOR", arguments.descriptors,
                  "A JSON file, a result, or a bundled experiment")
      ->required();
}

void add_out(CLI::App& command, DescriptorArguments& arguments) {
  command.add_option("--out", arguments.out, "The folder to write to")
      ->type_name("DIR")
      ->capture_default_str();
}

fs::path result_path(const DescriptorArguments& arguments, const Descriptor& descriptor) {
  return fs::path(arguments.out) / (descriptor.name + ".json");
}

/// Finds out before the work whether each result will have a place of its own.
void require_places(const DescriptorArguments& arguments,
                    const std::vector<Descriptor>& descriptors) {
  std::map<std::string, std::size_t> names;  // Some file systems ignore the letter case.
  for (std::size_t j = 0; j < descriptors.size(); ++j) {
    const fs::path path = result_path(arguments, descriptors[j]);
    if (const auto [other, is_new] = names.emplace(lower_case(descriptors[j].name), j); !is_new) {
      throw InputError(fmt::format(
          "{} and {} are both named \"{}\", so one result would overwrite the other; "
          "give each its own \"name\"",
          arguments.descriptors[other->second], arguments.descriptors[j], descriptors[j].name));
    }
    std::error_code ignored;
    if (fs::is_directory(path, ignored))
      throw InputError(path.string() + ": a folder stands where the result belongs");
    for (const std::string& input : arguments.descriptors) {
      if (fs::equivalent(input, path, ignored) &&
          !read_document(path).root.contains("descriptor")) {
        throw InputError(
            input +
            ": the result would overwrite this descriptor; choose another --out or \"name\"");
      }
    }
  }
  require_writable_folder(arguments.out);
}

/// After a failure with no checkpoint, the runs that are finished are all that can be kept.
void keep_finished_runs(const fs::path& path, const Descriptor& descriptor, Journal& journal,
                        Progress& progress) {
  const Json result = result_of(descriptor, journal);
  if (result["runs"].empty()) return;
  try {
    write_file(path, format_json(result));
    progress.say(fmt::format("{}: the {} finished run(s) are in {}", descriptor.name,
                             result["runs"].size(), path.string()));
  } catch (const std::runtime_error& error) {
    progress.say(error.what());
  }
}

ExitStatus run_descriptors(const DescriptorArguments& arguments, const Registry& registry,
                           const Comm& world) {
  const StopSignals signals(world.is_root());
  const auto descriptors =
      load_descriptors(arguments.descriptors, arguments.settings, registry, world);
  world.on_root([&] { require_places(arguments, descriptors); });
  CheckpointOptions checkpoint{.interval = arguments.interval};
  if (!arguments.checkpoint.empty()) checkpoint.folder = arguments.checkpoint;
  std::list<Journal> journals;
  for (const Descriptor& descriptor : descriptors)
    journals.emplace_back(world, descriptor, registry, checkpoint);

  Progress progress(world.is_root());
  const bool is_crowded =
      world.node().size() > static_cast<int>(std::thread::hardware_concurrency());
  if (world.max(is_crowded ? 1 : 0) > 0) {
    progress.say("warning: there are more ranks than cores, so measured speedups will mean little");
  }
  for (const Descriptor& descriptor : descriptors) {
    Journal& journal = journals.front();
    const fs::path path = result_path(arguments, descriptor);
    const fs::path partial = path.string() + ".partial";
    try {
      run_experiment(descriptor, registry, arguments.out, journal, progress);
    } catch (const SharedFailure&) {
      StopSignals::acknowledge();
      if (world.is_root() && !journal.is_saved())
        keep_finished_runs(partial, descriptor, journal, progress);
      throw;
    }
    world.on_root([&] {
      const Json result = result_of(descriptor, journal);
      // The numbers are shown even if the disk is full, and saved even if showing them fails.
      FirstFailure failure;
      failure.attempt([&] { write_file(path, format_json(result)); });
      progress.clear();
      print_text(terminal_tables(result));
      if (failure) failure.rethrow();
      std::error_code ignored;
      fs::remove(partial, ignored);
      progress.say("wrote " + path.string());
    });
    journals.pop_front();
  }
  return ExitStatus::done;
}

ExitStatus tune_descriptor(const DescriptorArguments& arguments, const Registry& registry) {
  const TuningGoal& goal = arguments.goal;
  if (!(goal.error > 0 && std::isfinite(goal.error)))
    throw InputError("--error: expected a number above 0");
  if (!(goal.seconds.value_or(1) > 0)) throw InputError("--seconds: expected a number above 0");
  if (arguments.descriptors.size() > 1) throw InputError("tune takes one descriptor");
  const auto descriptors =
      load_descriptors(arguments.descriptors, arguments.settings, registry, Comm::alone());
  require_writable_folder(arguments.out);
  Progress progress(true);
  const Tuned tuned = tune(descriptors[0], arguments.run, registry, goal, progress);
  const fs::path path = fs::path(arguments.out) / (text_at(tuned.descriptor, "name") + ".json");
  print_text(tuned.summary);
  write_file(path, format_json(tuned.descriptor));
  progress.say("wrote " + path.string());
  return ExitStatus::done;
}

std::string describe_work(const Descriptor& descriptor, int ranks) {
  const TimeEstimate estimate = time_needed(descriptor, ranks);
  std::string text =
      fmt::format("{}: valid, with {} run(s)\n", descriptor.name, descriptor.runs.size());
  double seconds = estimate.reference_seconds;
  for (std::size_t j = 0; j < descriptor.runs.size(); ++j) {
    const RunSpec& run = descriptor.runs[j];
    seconds += estimate.runs[j].seconds;
    text += fmt::format(
        "  {}: {}, {} slices of {} steps to t = {:g}; {:.2g} nonlinear evaluations, about {}\n",
        printable(run.name), run.coarse ? "parareal" : "serial", run.slices,
        run.fine.method.adaptive ? "adaptive"
                                 : std::to_string(steps_in(run.slice_length, run.fine.step)),
        run.duration(), estimate.runs[j].evaluations, format_duration(estimate.runs[j].seconds));
    for (const std::string& note : aliasing_notes(run)) text += "    note: " + note + '\n';
  }
  if (descriptor.reference)
    text += fmt::format("  reference solution: about {}\n",
                        format_duration(estimate.reference_seconds));
  return text + fmt::format("  expected on {} rank(s): time about {}, memory about {} on each\n",
                            ranks, format_duration(seconds),
                            format_bytes(memory_needed(descriptor, ranks)));
}

std::string describe_problem(const ProblemType& type) {
  std::vector<std::string> keys{"epsilon"};
  for (const Parameter& key : type.parameters) {
    keys.push_back(key.value ? fmt::format("{} = {:g}", key.name, *key.value) : key.name);
  }
  if (!type.presets.empty()) keys.push_back("initial = " + type.presets[0].name);
  return fmt::format("  {:<22} {}\n  {:<22} ({})\n", type.name, type.description, "",
                     fmt::join(keys, ", "));
}

}  // namespace

Command add_run(CLI::App& app, const Registry& registry, const Comm& world) {
  const auto arguments = std::make_shared<DescriptorArguments>();
  CLI::App* command = app.add_subcommand(
      "run", "Run descriptors, alone or under mpirun, and write DIR/<name>.json");
  add_descriptors(*command, *arguments);
  add_out(*command, *arguments);
  CLI::Option* folder = command
                            ->add_option("--checkpoint", arguments->checkpoint,
                                         "Save progress in this folder, and resume from it")
                            ->type_name("DIR");
  command
      ->add_option("--checkpoint-interval", arguments->interval, "Time between saves within a run")
      ->type_name("SECONDS")
      ->capture_default_str()
      ->check(CLI::Range(0.0, 1e9).description(""))
      ->needs(folder);
  return {command,
          [arguments, &registry, &world] { return run_descriptors(*arguments, registry, world); },
          true};
}

Command add_check(CLI::App& app, const Registry& registry) {
  const auto arguments = std::make_shared<DescriptorArguments>();
  CLI::App* command =
      app.add_subcommand("check", "Validate descriptors, and estimate their time and memory");
  add_descriptors(*command, *arguments);
  command
      ->add_option("--ranks", arguments->ranks,
                   "Estimate for so many ranks, each with this machine's memory")
      ->type_name("P")
      ->check(CLI::Range(1, 10'000'000).description(""));
  return {command, [arguments, &registry] {
            const ReadContext context{.registry = registry,
                                      .ranks = arguments->ranks,
                                      .bytes_per_rank = memory_available(1)};
            Progress progress(true);
            for (const Descriptor& descriptor :
                 load_descriptors(arguments->descriptors, arguments->settings, context)) {
              for (const auto& problem : problems_of(descriptor)) {
                for (const std::string& warning : problem->warnings)
                  progress.say("warning: " + descriptor.name + ": " + warning);
              }
              print_text(describe_work(descriptor, arguments->ranks));
            }
            return ExitStatus::done;
          }};
}

Command add_tune(CLI::App& app, const Registry& registry) {
  const auto arguments = std::make_shared<DescriptorArguments>();
  CLI::App* command =
      app.add_subcommand("tune", "Search for fast parameters, and write DIR/<name>-tuned.json");
  add_descriptors(*command, *arguments);
  add_out(*command, *arguments);
  command->add_option("--ranks", arguments->goal.ranks, "The ranks to tune for")
      ->type_name("P")
      ->required()
      ->check(CLI::Range(1, 10'000'000).description(""));
  command
      ->add_option("--error", arguments->goal.error,
                   "The error to reach, against the fine solution")
      ->type_name("E")
      ->required();
  command->add_option("--run", arguments->run, "The run to tune; by default the first parareal run")
      ->type_name("NAME");
  command
      ->add_option("--seconds", arguments->goal.seconds,
                   "Time for the search; by default 180, or 30 serial solves")
      ->type_name("S");
  return {command, [arguments, &registry] { return tune_descriptor(*arguments, registry); }};
}

Command add_list(CLI::App& app, const Registry& registry) {
  return {app.add_subcommand("list", "List the problems, methods and bundled experiments"),
          [&registry] {
            std::string text = "problems\n";
            for (const ProblemType& type : registry.problems) text += describe_problem(type);
            text += "\nmethods\n";
            for (const Method& method : registry.methods) {
              text += fmt::format("  {:<22} order {}: {}\n", method.name, method.order,
                                  method.description);
            }
            text += "\nexperiments\n";
            for (const BundledExperiment& experiment : bundled_experiments()) {
              text += fmt::format("  {:<22} {}\n", experiment.name,
                                  text_at(parse_document(experiment.text, "").root, "description"));
            }
            print_text(text);
            return ExitStatus::done;
          }};
}

}  // namespace apint
