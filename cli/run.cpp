#include <fmt/format.h>
#include <unistd.h>

#include "cli/descriptor_arguments.hpp"
#include "cli/signals.hpp"
#include "cli/terminal.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/text.hpp"
#include "suite/present/result_tables.hpp"
#include "suite/present/summary.hpp"
#include "suite/result/file.hpp"
#include "suite/run/checkpoint.hpp"
#include "suite/run/experiment.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

struct RunArguments : DescriptorArguments {
  std::string checkpoint;
  bool verbose = false;
  double interval = ExperimentOptions().checkpoint_interval;
};

/// The descriptor among the inputs that is this file, or null. A result can be run again in place.
Json descriptor_at(const fs::path& path, const DescriptorArguments& arguments) {
  for (const std::string& input : arguments.descriptors) {
    if (std::error_code ignored; !fs::equivalent(input, path, ignored)) continue;
    if (Json root = read_document(path).root; !root.contains("descriptor")) return root;
  }
  return {};
}

fs::path result_path(const DescriptorArguments& arguments, const Descriptor& descriptor) {
  fs::path path = fs::path(arguments.out) / (descriptor.name + ".json");
  // `apint tune` writes its descriptor to the folder of the results.
  if (descriptor_at(path, arguments).contains("tuning"))
    path.replace_filename(descriptor.name + "-result.json");
  return path;
}

/// Finds out before the work whether each result will have a place of its own, and returns those.
std::vector<fs::path> result_paths(const DescriptorArguments& arguments,
                                   const std::vector<Descriptor>& descriptors) {
  std::vector<fs::path> paths;
  std::map<std::string, std::size_t> names;  // Some file systems ignore the letter case.
  for (std::size_t j = 0; j < descriptors.size(); ++j) {
    const fs::path& path = paths.emplace_back(result_path(arguments, descriptors[j]));
    if (const auto [other, is_new] = names.emplace(lower_case(path.stem().string()), j); !is_new) {
      throw InputError(fmt::format(
          "{} and {} are both named \"{}\", so one result would overwrite the other; "
          "give each its own \"name\"",
          arguments.descriptors[other->second], arguments.descriptors[j], path.stem().string()));
    }
    if (std::error_code ignored; fs::is_directory(path, ignored))
      throw InputError(path.string() + ": a folder stands where the result belongs");
    if (!descriptor_at(path, arguments).is_null()) {
      throw InputError(
          path.string() +
          ": the result would overwrite this descriptor; choose another --out or \"name\"");
    }
  }
  require_writable_folder(arguments.out);
  return paths;
}

fs::path partial_path(const fs::path& path) {
  return path.string() + ".partial";
}

/// Tries the working folder and then that for temporary files. Returns a sentence on the outcome.
std::string save_elsewhere(const Result& result) {
  std::error_code ignored;
  for (const fs::path& folder : {fs::current_path(ignored), fs::temp_directory_path(ignored)}) {
    // With the number of the process it overwrites nothing.
    const fs::path path = folder / fmt::format("{}.{}.json", result.name, ::getpid());
    try {
      if (fs::exists(path, ignored)) continue;
      save_result(result, path);
      return "the result is in " + path.string();
    } catch (const std::runtime_error&) {
      continue;
    }
  }
  return "nor could it be written to the working folder or to that for temporary files";
}

/// Throws if the result is not at `path`, after saving it where it can be.
void save(const Result& result, const fs::path& path) {
  try {
    save_result(result, path);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("{}; {}", error.what(), save_elsewhere(result)));
  }
}

/// After a failure with no checkpoint, the runs that are finished are all that can be kept.
void keep_finished_runs(const fs::path& path, const Result& result, Terminal& terminal) {
  if (result.runs.empty()) return;
  try {
    save(result, path);
    terminal.say(fmt::format("{}: the {} finished run(s) are in {}", result.name,
                             result.runs.size(), path.string()));
  } catch (const std::runtime_error& error) {
    terminal.say(error.what());
  }
}

void save_and_show(const Result& result, const fs::path& path, bool verbose, Terminal& terminal) {
  // The numbers are shown even if the disk is full, and saved even if showing them fails.
  FirstFailure failure;
  failure.attempt([&] { save(result, path); });
  terminal.clear();
  if (verbose) print_text(present::terminal_tables(result));
  print_text(present::terminal_summary(result, present::WithWarnings::no));
  if (failure) failure.rethrow();
  std::error_code ignored;
  fs::remove(partial_path(path), ignored);
  terminal.say("wrote " + path.string());
}

/// A parareal run that diverged has nothing to write.
bool lacks_netcdf(const Result& result, const Descriptor& descriptor) {
  for (std::size_t j = 0; j < result.runs.size(); ++j) {
    const std::optional<Record>& record = base_of(result.runs[j]).record;
    if (record && !record->time.empty() && !record->netcdf && descriptor.runs[j].record->netcdf)
      return true;
  }
  return false;
}

ExitStatus run_command(const RunArguments& arguments, const FullRegistry& registry,
                       const Comm& world) {
  const StopSignals signals(world.is_root());
  const auto descriptors =
      load_descriptors(arguments.descriptors, arguments.settings, registry, world);
  std::vector<fs::path> paths(descriptors.size());  // Only rank 0 writes.
  world.on_root([&] { paths = result_paths(arguments, descriptors); });
  Terminal terminal(world.is_root());
  ExperimentOptions options{.folder = arguments.out,
                            .checkpoint_interval = arguments.interval,
                            .callbacks = terminal.callbacks()};
  options.callbacks.stop = StopSignals::heed;
  if (!arguments.checkpoint.empty()) options.checkpoint = arguments.checkpoint;
  if (world.is_oversubscribed()) {
    terminal.say("warning: there are more ranks than cores, so measured speedups will mean little");
  }

  std::string advice;  // On how to go on after a stop.
  bool is_file_missing = false;
  const auto handle = [&](std::size_t j, const Result& result, bool is_complete) {
    if (is_complete) {
      save_and_show(result, paths[j], arguments.verbose, terminal);
      is_file_missing = is_file_missing || lacks_netcdf(result, descriptors[j]);
    } else if (options.checkpoint) {
      advice =
          "; the same command goes on from " + checkpoint_path(options, descriptors[j]).string();
    } else {
      keep_finished_runs(partial_path(paths[j]), result, terminal);
    }
  };
  try {
    run_descriptors(descriptors, registry, world, options, handle);
  } catch (const Stopped&) {
    throw SharedFailure("stopped by a signal" + advice, false);
  }
  if (world.from_root(is_file_missing))
    throw SharedFailure("a NetCDF file could not be written; the results are saved without it",
                        false);
  return ExitStatus::done;
}

}  // namespace

Command add_run(CLI::App& app, const FullRegistry& registry) {
  const auto arguments = std::make_shared<RunArguments>();
  CLI::App* command = app.add_subcommand(
      "run", "Run descriptors, alone or under mpirun, and write DIR/<name>.json");
  command->footer("Example:\n  mpirun -n 2 apint run eps-1 --set problem.epsilon=0.5");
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
            return run_command(*arguments, registry, world);
          }};
}

}  // namespace apint
