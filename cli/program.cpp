#include "apint/program.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/session.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/io/text.hpp"
#include "suite/run/build_info.hpp"

namespace apint {
namespace {

void print_error(const std::string& message) {
  std::istringstream lines(message);
  for (std::string line; std::getline(lines, line);) {
    std::fputs(("apint: " + printable(line) + '\n').c_str(), stderr);
  }
}

ExitStatus dispatch(int argc, char** argv, const Registry& additions, const Comm& world) {
  Registry registry;
  world.together([&] { registry = full_registry(additions); });
  const BuildInfo build = build_info();
  CLI::App app("Benchmarks and reproduces the asymptotic parareal method.", "apint");
  app.set_version_flag("--version", fmt::format("apint {}{}{}", build.version,
                                                build.commit.empty() ? "" : " ", build.commit));
  app.footer(
      "Exit status: 0 done, 1 a comparison found a regression, 2 bad input, 3 any other failure.");
  app.require_subcommand(0, 1);
  const std::vector<Command> commands{add_run(app, registry, world),
                                      add_check(app, registry),
                                      add_list(app, registry),
                                      add_tune(app, registry),
                                      add_plot(app),
                                      add_report(app),
                                      add_compare(app)};
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.arguments->get_name());
  if (argc > 1 && argv[1][0] != '-' && std::count(names.begin(), names.end(), argv[1]) == 0) {
    throw SharedFailure(
        fmt::format("\"{}\" is not a command{}", argv[1], suggestion(argv[1], names)), true);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0)
      throw SharedFailure(std::string(error.what()) + "; see --help", true);
    if (world.is_root()) app.exit(error);
    return ExitStatus::done;
  }
  for (const Command& command : commands) {
    if (!command.arguments->parsed()) continue;
    if (command.collective) return command.run();
    ExitStatus status = ExitStatus::done;
    world.on_root([&] { status = command.run(); });
    return world.from_root(status);
  }
  if (world.is_root()) std::fputs(app.help().c_str(), stderr);
  return ExitStatus::bad_input;
}

}  // namespace

int run_program(int argc, char** argv, const Registry& additions) {
  // A closed pipe or a file size limit then shows as a failed write, and costs no finished work.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const Session session(argc, argv);
  const Comm& world = session.world();
  ExitStatus status = ExitStatus::failure;
  try {
    status = dispatch(argc, argv, additions, world);
  } catch (const SharedFailure& failure) {
    if (world.is_root()) print_error(failure.what());
    if (failure.is_bad_input()) status = ExitStatus::bad_input;
  } catch (const std::exception& error) {
    // The other ranks know nothing of this, and may be waiting for this one.
    const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    print_error(is_memory ? "out of memory" : error.what());
    if (world.size() > 1) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(ExitStatus::failure));
  }
  std::fflush(stdout);
  world.barrier();  // A launcher ends all ranks once one has left with an error.
  return static_cast<int>(status);
}

}  // namespace apint
