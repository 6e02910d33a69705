#include <fmt/format.h>

#include "suite/io/files.hpp"
#include "suite/present/result_figures.hpp"

namespace apint::present {

std::vector<std::filesystem::path> write_figures(const Experiments& experiments,
                                                 const std::filesystem::path& folder,
                                                 const std::string& format) {
  std::vector<std::pair<std::string, FigureSource>> sources;
  std::vector<std::string> stems;
  const auto figures = figures_of(experiments);
  for (std::size_t j = 0; j < experiments.size(); ++j) {
    for (const Figure& figure : figures[j]) {
      std::string name = experiments[j].name;
      const std::string kind =
          figure.name.substr(0, figure.name.find_last_not_of("-0123456789") + 1);
      name += name.starts_with(kind + "-") ? figure.name.substr(kind.size()) : "-" + figure.name;
      const std::string stem = unused_name(file_stem(name), stems);
      sources.emplace_back(stem, figure_source(figure, stem, format));
    }
  }
  require_writable_folder(folder);
  for (const auto& [stem, source] : sources) {
    write_file(folder / (stem + ".gp"), source.script);
    write_file(folder / (stem + ".dat"), source.data);
  }
  std::vector<std::filesystem::path> pictures;
  for (const auto& [stem, source] : sources) {
    pictures.push_back(folder / fmt::format("{}.{}", stem, format));
    write_file(pictures.back(), draw_figure(source, stem, format));
  }
  return pictures;
}

}  // namespace apint::present
