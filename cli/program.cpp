#include "apint/program.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>
#include <cstdio>
#include <sstream>

#include "cli/commands.hpp"
#include "cli/session.hpp"
#include "libcore/errors.hpp"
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

ExitStatus dispatch(int argc, char** argv, const Registry& additions, Session& session) {
  FullRegistry registry;
  session.world().together([&] { registry = full_registry(additions); });
  const BuildInfo build = build_info();
  CLI::App app("Benchmarks and reproduces the asymptotic parareal method.", "apint");
  app.set_version_flag("--version", fmt::format("apint {}{}{}", build.version,
                                                build.commit.empty() ? "" : " ", build.commit));
  app.footer(
      "Example, from a bundled experiment to a page with its figures:\n"
      "  mpirun -n 2 apint run eps-1\n"
      "  apint report apint-results\n\n"
      "`apint COMMAND --help` describes a command.\n"
      "Exit status: 0 done, 1 a comparison found a regression, 2 bad input, 3 any other failure.");
  app.require_subcommand(0, 1);
  const std::vector<Command> commands{add_run(app, registry),  add_check(app, registry),
                                      add_list(app, registry), add_tune(app, registry),
                                      add_plot(app),           add_report(app),
                                      add_compare(app)};
  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.arguments->get_name());
  if (argc > 1 && argv[1][0] != '-' && std::count(names.begin(), names.end(), argv[1]) == 0) {
    throw SharedFailure(
        fmt::format("\"{}\" is not a command{}", argv[1], suggestion(argv[1], names)), true);
  }
  const bool speaks = session.world().is_root() && !session.is_idle_rank();
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() != 0)
      throw SharedFailure(std::string(error.what()) + "; see --help", true);
    if (speaks) app.exit(error);
    return ExitStatus::done;
  }
  for (const Command& command : commands) {
    if (!command.arguments->parsed()) continue;
    if (command.run_on_ranks) {
      session.connect();
      return command.run_on_ranks(session.world());
    }
    ExitStatus status = ExitStatus::done;
    session.world().together([&] {
      if (speaks) status = command.run();
    });
    return session.world().from_root(status);
  }
  if (speaks) std::fputs(app.help().c_str(), stderr);
  return ExitStatus::bad_input;
}

}  // namespace

int run_program(int argc, char** argv, const Registry& additions) {
  // A closed pipe or a file size limit then shows as a failed write, and costs no finished work.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  Session session;
  ExitStatus status = ExitStatus::failure;
  try {
    status = dispatch(argc, argv, additions, session);
  } catch (const SharedFailure& failure) {
    if (session.world().is_root() && !session.is_idle_rank()) print_error(failure.what());
    if (failure.is_bad_input()) status = ExitStatus::bad_input;
  } catch (const std::exception& error) {
    // The other ranks know nothing of this, and may be waiting for this one.
    const bool is_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr;
    print_error(is_memory ? "out of memory" : error.what());
    if (dynamic_cast<const InputError*>(&error) != nullptr) status = ExitStatus::bad_input;
    if (session.world().size() > 1) MPI_Abort(MPI_COMM_WORLD, static_cast<int>(status));
  }
  // A launcher ends all processes once one has left with an error, so the first must finish first.
  std::fflush(stdout);
  session.world().barrier();
  return static_cast<int>(session.is_idle_rank() ? ExitStatus::done : status);
}

}  // namespace apint
