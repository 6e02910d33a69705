#include <fmt/format.h>

#include <set>

#include "cli/descriptor_arguments.hpp"
#include "cli/terminal.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/document.hpp"
#include "suite/io/files.hpp"
#include "suite/tune/tune.hpp"

namespace apint {
namespace {

struct TuneArguments : DescriptorArguments {
  TuningGoal goal;
  std::string run, against = "fine";
  std::set<std::string> without;
};

ExitStatus tune_descriptor(const TuneArguments& arguments, const FullRegistry& registry) {
  TuningGoal goal = arguments.goal;
  goal.against_reference = arguments.against == "reference";
  goal.averaging = !arguments.without.contains("averaging");
  goal.grading = !arguments.without.contains("grading");
  goal.lanes = !arguments.without.contains("lanes");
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
  const auto path = std::filesystem::path(arguments.out) /
                    (tuned.descriptor["name"].get<std::string>() + ".json");
  print_text(tuned.summary);
  write_file(path, format_json(tuned.descriptor));
  terminal.say("wrote " + path.string());
  return ExitStatus::done;
}

}  // namespace

Command add_tune(CLI::App& app, const FullRegistry& registry) {
  const auto arguments = std::make_shared<TuneArguments>();
  CLI::App* command =
      app.add_subcommand("tune", "Search for fast parameters, and write DIR/<name>-tuned.json");
  add_descriptors(*command, *arguments);
  add_out(*command, *arguments);
  add_ranks(*command, arguments->goal.ranks, "The ranks to tune for")->required();
  command->add_option("--error", arguments->goal.error, "The error to reach")
      ->type_name("E")
      ->required();
  command
      ->add_option("--against", arguments->against,
                   "Take the error against the fine solution (the default), or against the "
                   "reference, which frees the fine step too")
      ->type_name("fine|reference")
      ->check(CLI::IsMember({"fine", "reference"}).description(""));
  command->add_option("--without", arguments->without, "Leave that out of the search; may repeat")
      ->type_name("averaging|grading|lanes")
      ->check(CLI::IsMember({"averaging", "grading", "lanes"}).description(""))
      ->delimiter(',')
      ->allow_extra_args(false);
  command->add_option("--run", arguments->run, "The run to tune; by default the first parareal run")
      ->type_name("NAME");
  command
      ->add_option("--seconds", arguments->goal.seconds,
                   "Time for the search; by default 150, or 30 serial solves")
      ->type_name("S");
  command->footer("Example:\n  apint tune eps-1e-1 --ranks 2 --error 1e-3 --against reference");
  return {command, [arguments, &registry] { return tune_descriptor(*arguments, registry); }};
}

}  // namespace apint
