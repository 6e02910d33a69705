/// The commands that only describe: check and list.

#include "suite/descriptor/check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/descriptor_arguments.hpp"
#include "cli/terminal.hpp"
#include "suite/descriptor/bundled.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/markup.hpp"

namespace apint {
namespace {

struct CheckArguments : DescriptorArguments {
  Placement placement;
};

/// A name, and beside it a text in lines that end by column 100.
std::string listed(std::string_view name, std::string_view text) {
  constexpr std::size_t name_width = 24;
  std::string entry = fmt::format("  {:<{}}", name, name_width);
  const std::string margin = '\n' + std::string(2 + name_width, ' ');
  if (name.size() > name_width) entry += margin;
  return fmt::format("{} {}\n", entry,
                     fmt::join(wrapped_lines(text, 97 - name_width), margin + ' '));
}

std::string listed_problems(const std::vector<ProblemType>& types) {
  std::string text;
  for (const ProblemType& type : types) {
    std::vector<std::string> keys{"epsilon"};
    for (const Parameter& key : type.parameters) {
      keys.push_back(key.value ? fmt::format("{} = {:g}", key.name, *key.value) : key.name);
    }
    if (!type.presets.empty()) keys.push_back("initial = " + type.presets[0].name);
    text += listed(type.name, type.description) +
            listed("", fmt::format("({})", fmt::join(keys, ", ")));
  }
  if (is_registered(types, text_problem)) return text;
  return text + listed(text_problem, "your own ODE or periodic PDE, typed as formulas") +
         listed("",
                "(equations, domain, grid_points = 64, epsilon = 1, parameters, definitions, "
                "complex, initial, diagnostics)");
}

std::string listed_methods(const std::vector<Integrator>& methods) {
  std::string text;
  for (const Integrator& method : methods) {
    text += listed(method.name, fmt::format("order {}: {}", method.order, method.description));
  }
  if (is_registered(methods, nested_method)) return text;
  return text + listed(nested_method, "a further level of parareal, within each slice");
}

}  // namespace

Command add_check(CLI::App& app, const FullRegistry& registry) {
  const auto arguments = std::make_shared<CheckArguments>();
  CLI::App* command =
      app.add_subcommand("check", "Validate descriptors, and estimate their time and memory");
  command->footer("Example:\n  apint check eps-1e-2 --ranks 128 --ranks-per-node 32");
  add_descriptors(*command, *arguments);
  CLI::Option* ranks = add_ranks(*command, arguments->placement.ranks,
                                 "Estimate for so many ranks, each on a core of its own");
  command
      ->add_option("--ranks-per-node", arguments->placement.ranks_per_node,
                   "So many of them share the memory of a node like this machine")
      ->type_name("R")
      ->capture_default_str()
      ->check(CLI::Range(1, 10'000'000).description(""))
      ->needs(ranks);
  return {command, [arguments, &registry] {
            Terminal terminal(true);
            for (const Descriptor& descriptor :
                 load_descriptors(arguments->descriptors, arguments->settings,
                                  context_for(registry, arguments->placement))) {
              const CheckReport report = check_descriptor(descriptor, arguments->placement);
              for (const std::string& warning : report.warnings)
                terminal.say("warning: " + descriptor.name + ": " + warning);
              print_text(report.text);
            }
            return ExitStatus::done;
          }};
}

Command add_list(CLI::App& app, const FullRegistry& registry) {
  CLI::App* command =
      app.add_subcommand("list", "List the problems, methods and bundled experiments");
  command->footer("Example:\n  apint list");
  return {command, [&registry] {
            std::string text = "problems\n" + listed_problems(registry.problems) + "\nmethods\n" +
                               listed_methods(registry.methods) + "\nexperiments\n";
            for (const BundledExperiment& experiment : bundled_experiments()) {
              text += listed(experiment.name,
                             text_member(parse_document(experiment.text, "").root, "description"));
            }
            print_text(text);
            return ExitStatus::done;
          }};
}

}  // namespace apint
