#include <fmt/format.h>

#include <list>
#include <thread>

#include "cli/descriptor_arguments.hpp"
#include "cli/signals.hpp"
#include "cli/terminal.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/text.hpp"
#include "suite/present/summary.hpp"
#include "suite/present/tables.hpp"
#include "suite/result/file.hpp"
#include "suite/run/experiment.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

struct RunArguments : DescriptorArguments {
  std::string checkpoint;
  bool verbose = false;
  double interval = ExperimentOptions().checkpoint_interval;
};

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
void keep_finished_runs(const fs::path& path, const Result& result, Terminal& terminal) {
  if (result.runs.empty()) return;
  try {
    save_result(result, path);
    terminal.say(fmt::format("{}: the {} finished run(s) are in {}", result.name,
                             result.runs.size(), path.string()));
  } catch (const std::runtime_error& error) {
    terminal.say(error.what());
  }
}

void run_and_save(Experiment& experiment, const fs::path& path, bool verbose, const Comm& world,
                  Terminal& terminal) {
  const fs::path partial = path.string() + ".partial";
  const fs::path& checkpoint = experiment.checkpoint();
  const auto keep = [&] {
    if (world.is_root() && checkpoint.empty())
      keep_finished_runs(partial, experiment.result(), terminal);
  };
  try {
    experiment.run();
  } catch (const Stopped&) {
    keep();
    const std::string advice =
        checkpoint.empty() ? "" : "; the same command goes on from " + checkpoint.string();
    throw SharedFailure("stopped by a signal" + advice, false);
  } catch (const SharedFailure&) {
    keep();
    throw;
  }
  world.on_root([&] {
    const Result result = experiment.result();
    // The numbers are shown even if the disk is full, and saved even if showing them fails.
    FirstFailure failure;
    failure.attempt([&] { save_result(result, path); });
    terminal.clear();
    if (verbose) print_text(present::terminal_tables(result));
    print_text(present::terminal_summary(result));
    if (failure) failure.rethrow();
    std::error_code ignored;
    fs::remove(partial, ignored);
    terminal.say("wrote " + path.string());
  });
}

ExitStatus run_descriptors(const RunArguments& arguments, const Registry& registry,
                           const Comm& world) {
  const StopSignals signals(world.is_root());
  const auto descriptors =
      load_descriptors(arguments.descriptors, arguments.settings, registry, world);
  world.on_root([&] { require_places(arguments, descriptors); });
  Terminal terminal(world.is_root());
  ExperimentOptions options{.folder = arguments.out,
                            .checkpoint_interval = arguments.interval,
                            .callbacks = terminal.callbacks()};
  options.callbacks.stop = StopSignals::heed;
  if (!arguments.checkpoint.empty()) options.checkpoint = arguments.checkpoint;
  // All checkpoints are opened before any work, so that a wrong one costs none.
  std::list<Experiment> experiments;
  for (const Descriptor& descriptor : descriptors)
    experiments.emplace_back(descriptor, registry, world, options);

  const bool is_crowded =
      world.node().size() > static_cast<int>(std::thread::hardware_concurrency());
  if (world.max(is_crowded ? 1 : 0) > 0) {
    terminal.say("warning: there are more ranks than cores, so measured speedups will mean little");
  }
  for (const Descriptor& descriptor : descriptors) {
    run_and_save(experiments.front(), result_path(arguments, descriptor), arguments.verbose, world,
                 terminal);
    experiments.pop_front();
  }
  return ExitStatus::done;
}

}  // namespace

Command add_run(CLI::App& app, const Registry& registry) {
  const auto arguments = std::make_shared<RunArguments>();
  CLI::App* command = app.add_subcommand(
      "run", "Run descriptors, alone or under mpirun, and write DIR/<name>.json");
  add_descriptors(*command, *arguments);
  add_out(*command, *arguments);
  command->add_flag("--verbose", arguments->verbose, "Print all tables, not only the summary");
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
  return {.arguments = command, .run_on_ranks = [arguments, &registry](const Comm& world) {
            return run_descriptors(*arguments, registry, world);
          }};
}

}  // namespace apint
