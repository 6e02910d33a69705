#include "suite/present/report.hpp"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <memory>

#include "cli/commands.hpp"
#include "suite/io/text.hpp"

namespace apint {

Command add_report(CLI::App& app) {
  struct Options {
    std::vector<std::string> results;
    std::string out = default_output_folder;
    bool verbose = false;
  };
  const auto options = std::make_shared<Options>();
  CLI::App* command = app.add_subcommand(
      "report", "Write claims, figures and tables as one page, and as Markdown, CSV and LaTeX");
  command->footer("Example:\n  apint report apint-results");
  command->add_option("RESULT", options->results, "Result files, or folders of them")->required();
  command->add_option("--out", options->out, "The folder for the report")
      ->type_name("DIR")
      ->capture_default_str();
  command->add_flag("--verbose", options->verbose, "List every file written");
  return {command, [options] {
            const auto experiments =
                present::load_experiments({options->results.begin(), options->results.end()});
            const present::Report report = present::make_report(experiments);
            auto paths = present::write_report(report, options->out);
            if (!options->verbose) paths.resize(1);
            fmt::print("{}", present::terminal_headline(report));
            for (const auto& path : paths) fmt::print("{}\n", printable(path.string()));
            if (!report.missing_figures.empty()) {
              fmt::print(stderr, "warning: the report has tables only: {}\n",
                         report.missing_figures);
            }
            return ExitStatus::done;
          }};
}

}  // namespace apint
