#pragma once

/// What the commands that take descriptors have in common.

#include <CLI/CLI.hpp>
#include <cstdio>
#include <string>
#include <vector>

#include "cli/commands.hpp"

namespace apint {

struct DescriptorArguments {
  std::vector<std::string> descriptors, settings;
  std::string out = default_output_folder;
};

inline void print_text(const std::string& text) {
  std::fputs(text.c_str(), stdout);
  std::fflush(stdout);
}

inline void add_descriptors(CLI::App& command, DescriptorArguments& arguments) {
  command
      .add_option("--set", arguments.settings,
                  "Change a key, as in problem.epsilon=0.05 or runs.hmm.iterations=3")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command
      .add_option("DESCRIPTOR", arguments.descriptors,
                  "A JSON file, a result, or a bundled experiment")
      ->required();
}

inline void add_out(CLI::App& command, DescriptorArguments& arguments) {
  command.add_option("--out", arguments.out, "The folder to write to")
      ->type_name("DIR")
      ->capture_default_str();
}

inline CLI::Option* add_ranks(CLI::App& command, int& ranks, const std::string& description) {
  return command.add_option("--ranks", ranks, description)
      ->type_name("P")
      ->check(CLI::Range(1, 10'000'000).description(""));
}

}  // namespace apint
