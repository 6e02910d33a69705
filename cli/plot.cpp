#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <memory>

#include "cli/commands.hpp"
#include "suite/io/text.hpp"
#include "suite/present/result_figures.hpp"

namespace apint {

Command add_plot(CLI::App& app) {
  struct Options {
    std::vector<std::string> results;
    std::string out = default_output_folder;
    std::string format = "svg";
  };
  const auto options = std::make_shared<Options>();
  CLI::App* plot = app.add_subcommand("plot", "Draw the figures of results, through gnuplot");
  plot->footer("Example:\n  apint plot apint-results/eps-1.json --format pdf");
  plot->add_option("RESULT", options->results, "Result files, or folders of them")->required();
  plot->add_option("--out", options->out, "The folder for figures, scripts and data")
      ->type_name("DIR")
      ->capture_default_str();
  plot->add_option("--format", options->format, "The format of the figures")
      ->transform(CLI::IsMember({"svg", "pdf", "png"}, CLI::ignore_case))
      ->capture_default_str();
  return {plot, [options] {
            const auto results =
                present::load_experiments({options->results.begin(), options->results.end()});
            const auto pictures = present::write_figures(results, options->out, options->format);
            for (const auto& picture : pictures) fmt::print("{}\n", printable(picture.string()));
            if (pictures.empty()) {
              fmt::print(stderr,
                         "warning: nothing to draw; figures need a parareal run, a group of "
                         "serial runs, a \"record\" or \"figures\"\n");
            }
            return ExitStatus::done;
          }};
}

}  // namespace apint
