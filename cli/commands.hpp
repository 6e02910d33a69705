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
  /// A command has one of these two. Under a launcher, the first process does `run` alone, and
  /// MPI is started only for `run_on_ranks`.
  std::function<ExitStatus()> run{};
  std::function<ExitStatus(const Comm& world)> run_on_ranks{};
};

Command add_run(CLI::App& app, const FullRegistry& registry);
Command add_check(CLI::App& app, const FullRegistry& registry);
Command add_list(CLI::App& app, const FullRegistry& registry);
Command add_tune(CLI::App& app, const FullRegistry& registry);
Command add_plot(CLI::App& app);
Command add_report(CLI::App& app);
Command add_compare(CLI::App& app);

}  // namespace apint
