#include <fmt/format.h>

#include "cli/descriptor_arguments.hpp"
#include "cli/terminal.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/result_file.hpp"
#include "suite/tune/tune.hpp"

namespace apint {
namespace {

struct TuneArguments : DescriptorArguments {
  TuningGoal goal;
  std::string run;
};

ExitStatus tune_descriptor(const TuneArguments& arguments, const Registry& registry) {
  const TuningGoal& goal = arguments.goal;
  if (!(goal.error > 0 && std::isfinite(goal.error)))
    throw InputError("--error: expected a number above 0");
  if (!(goal.seconds.value_or(1) > 0)) throw InputError("--seconds: expected a number above 0");
  if (arguments.descriptors.size() > 1) throw InputError("tune takes one descriptor");
  const auto descriptors =
      load_descriptors(arguments.descriptors, arguments.settings, registry, Comm::alone());
  require_writable_folder(arguments.out);
  Terminal terminal(true);
  Progress progress(terminal.callbacks());
  const Tuned tuned = tune(descriptors[0], arguments.run, registry, goal, progress);
  const auto path =
      std::filesystem::path(arguments.out) / (text_at(tuned.descriptor, "name") + ".json");
  print_text(tuned.summary);
  write_file(path, format_json(tuned.descriptor));
  terminal.say("wrote " + path.string());
  return ExitStatus::done;
}

}  // namespace

Command add_tune(CLI::App& app, const Registry& registry) {
  const auto arguments = std::make_shared<TuneArguments>();
  CLI::App* command =
      app.add_subcommand("tune", "Search for fast parameters, and write DIR/<name>-tuned.json");
  add_descriptors(*command, *arguments);
  add_out(*command, *arguments);
  add_ranks(*command, arguments->goal.ranks, "The ranks to tune for")->required();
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

}  // namespace apint
