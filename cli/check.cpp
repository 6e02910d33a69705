/// The commands that only describe: check and list.

#include <fmt/format.h>

#include "cli/descriptor_arguments.hpp"
#include "cli/terminal.hpp"
#include "suite/descriptor/bundled.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/result_file.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

struct CheckArguments : DescriptorArguments {
  int ranks = 1;
};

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

Command add_check(CLI::App& app, const Registry& registry) {
  const auto arguments = std::make_shared<CheckArguments>();
  CLI::App* command =
      app.add_subcommand("check", "Validate descriptors, and estimate their time and memory");
  add_descriptors(*command, *arguments);
  add_ranks(*command, arguments->ranks,
            "Estimate for so many ranks, each with this machine's memory");
  return {command, [arguments, &registry] {
            const ReadContext context{.registry = registry,
                                      .ranks = arguments->ranks,
                                      .bytes_per_rank = memory_available(1)};
            Terminal terminal(true);
            for (const Descriptor& descriptor :
                 load_descriptors(arguments->descriptors, arguments->settings, context)) {
              for (const auto& problem : problems_of(descriptor)) {
                for (const std::string& warning : problem->warnings)
                  terminal.say("warning: " + descriptor.name + ": " + warning);
              }
              print_text(describe_work(descriptor, arguments->ranks));
            }
            return ExitStatus::done;
          }};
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
