#pragma once

#include <filesystem>
#include <functional>

#include "apint/program.hpp"

namespace CLI {
class App;
}

namespace apint {

class Comm;

enum class ExitStatus { done = 0, regression = 1, bad_input = 2, failure = 3 };

inline constexpr const char* default_output_folder = "apint-results";

/// A subcommand, ready to run once its arguments are parsed. It throws InputError for bad input.
struct Command {
  CLI::App* arguments;
  std::function<ExitStatus()> run;
  /// True if every rank takes part. Otherwise rank 0 runs it alone.
  bool collective = false;
};

Command add_run(CLI::App& app, const Registry& registry, const Comm& world);
Command add_check(CLI::App& app, const Registry& registry);
Command add_list(CLI::App& app, const Registry& registry);
Command add_tune(CLI::App& app, const Registry& registry);
Command add_plot(CLI::App& app);
Command add_report(CLI::App& app);
Command add_compare(CLI::App& app);

}  // namespace apint
