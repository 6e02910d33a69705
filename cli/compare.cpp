#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <cmath>
#include <memory>

#include "cli/commands.hpp"
#include "libcore/errors.hpp"
#include "suite/compare/comparison.hpp"
#include "suite/io/files.hpp"

namespace apint {
namespace {

struct CompareArguments {
  std::string baseline, candidate, json, junit;
  Thresholds thresholds;
  bool everything = false;
};

/// A threshold of NaN would let everything pass.
template <class Value>
CLI::Option* add_threshold(CLI::App& command, const std::string& name, Value& value,
                           const std::string& help) {
  const auto keep = [&value, name](const double& given) {
    if (!std::isfinite(given) || given < 0) {
      throw CLI::ValidationError(name, "expected a finite number of at least 0");
    }
    value = given;
  };
  return command.add_option_function<double>(name, keep, help)->type_name("X");
}

void write_comparison(const std::filesystem::path& path, const std::string& content) {
  if (std::filesystem::is_directory(path)) {
    throw InputError(fmt::format("{}: expected a file, found a folder", path.string()));
  }
  require_writable_folder(path.has_parent_path() ? path.parent_path() : ".");
  write_file(path, content);
}

ExitStatus run_compare(const CompareArguments& arguments) {
  for (const std::string& output : {arguments.json, arguments.junit}) {
    for (const std::string& input : {arguments.baseline, arguments.candidate}) {
      if (std::error_code absent; std::filesystem::equivalent(output, input, absent)) {
        throw InputError(fmt::format("{}: the output would replace an input", output));
      }
    }
  }
  const Comparison comparison =
      compare_results(arguments.baseline, arguments.candidate, arguments.thresholds);
  fmt::print("{}", comparison_text(comparison, arguments.everything));
  if (!arguments.json.empty()) write_comparison(arguments.json, comparison_json(comparison));
  if (!arguments.junit.empty()) write_comparison(arguments.junit, comparison_junit(comparison));
  return comparison.passed() ? ExitStatus::done : ExitStatus::regression;
}

}  // namespace

Command add_compare(CLI::App& app) {
  CLI::App& command = *app.add_subcommand(
      "compare", "Compare results with a baseline; the exit status is 1 on a regression");
  command.footer(
      "Example:\n  apint compare results/eps-1.json apint-results/eps-1.json --deterministic");
  const auto arguments = std::make_shared<CompareArguments>();
  Thresholds& thresholds = arguments->thresholds;
  command.add_option("BASELINE", arguments->baseline, "A result file, or a folder of them")
      ->required();
  command.add_option("NEW", arguments->candidate, "The results to judge")->required();
  command.add_option("--json", arguments->json, "Write all findings as JSON")->type_name("FILE");
  command.add_option("--junit", arguments->junit, "Write JUnit XML")->type_name("FILE");
  command.add_flag("--all", arguments->everything, "Also print what has not changed");
  CLI::Option* deterministic = command.add_flag("--deterministic", thresholds.deterministic_only,
                                                "Judge nothing that depends on time");
  add_threshold(command, "--error-tolerance", thresholds.error, "Relative growth of an error")
      ->default_str(fmt::to_string(thresholds.error));
  add_threshold(command, "--error-floor", thresholds.error_floor,
                "Absolute growth that counts as rounding; by default 2.2e-16 a step");
  add_threshold(command, "--state-tolerance", thresholds.state,
                "Relative distance of the final states, beyond their known errors")
      ->default_str(fmt::to_string(thresholds.state));
  add_threshold(command, "--count-tolerance", thresholds.count,
                "Relative change in evaluation counts and paper_model")
      ->default_str(fmt::to_string(thresholds.count));
  add_threshold(command, "--cost-tolerance", thresholds.cost,
                "Relative growth of a ratio of costs; half of it for a fall of the net speedup")
      ->default_str(fmt::to_string(thresholds.cost));
  add_threshold(command, "--seconds-tolerance", thresholds.seconds,
                "Also judge wall times, by this relative growth; on like machines only")
      ->excludes(deterministic);
  return {&command, [arguments] { return run_compare(*arguments); }};
}

}  // namespace apint
