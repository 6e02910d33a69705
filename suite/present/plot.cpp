#include "suite/present/plot.hpp"

#include <fmt/format.h>

#include <set>

#include "libcore/errors.hpp"
#include "suite/io/files.hpp"
#include "suite/present/figures.hpp"
#include "suite/present/gnuplot.hpp"

namespace apint::present {
namespace {

/// `name`, or with a number if it is among `taken`, which it joins.
std::string unused_name(const std::string& name, std::set<std::string>& taken) {
  std::string unused = name;
  for (int number = 2; !taken.insert(unused).second; ++number) {
    unused = fmt::format("{}.{}", name, number);
  }
  return unused;
}

}  // namespace

std::vector<ResultFile> results_to_present(const std::vector<std::filesystem::path>& paths) {
  std::vector<ResultFile> results;
  std::set<std::filesystem::path> files;
  std::set<std::string> names;
  for (ResultFile& result : read_results(paths)) {
    if (!files.insert(std::filesystem::absolute(result.source).lexically_normal()).second) continue;
    result.json["name"] = unused_name(text_at(result.json, "name"), names);
    results.push_back(std::move(result));
  }
  if (results.empty()) {
    throw InputError(fmt::format("{}: found no result of `apint run`", paths.front().string()));
  }
  return results;
}

std::vector<std::filesystem::path> write_figures(const std::vector<ResultFile>& results,
                                                 const std::filesystem::path& folder,
                                                 const std::string& format) {
  std::vector<std::pair<std::string, FigureSource>> sources;
  std::set<std::string> stems;
  for (const ResultFile& result : results) {
    for (const Figure& figure : result_figures(result)) {
      std::string name = text_at(result.json, "name");
      if (!name.starts_with(figure.name + "-")) name += "-" + figure.name;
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
