#include <fmt/format.h>

#include <list>
#include <thread>

#include "cli/descriptor_arguments.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/text.hpp"
#include "suite/present/tables.hpp"
#include "suite/run/experiment.hpp"
#include "suite/run/signals.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

struct RunArguments : DescriptorArguments {
  std::string checkpoint;
  double interval = CheckpointOptions().interval;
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

ExitStatus run_descriptors(const RunArguments& arguments, const Registry& registry,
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

}  // namespace

Command add_run(CLI::App& app, const Registry& registry, const Comm& world) {
  const auto arguments = std::make_shared<RunArguments>();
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

}  // namespace apint
