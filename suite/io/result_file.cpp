#include "suite/io/result_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <set>

#include "formulas/formula.hpp"
#include "libcore/errors.hpp"
#include "suite/io/document.hpp"
#include "suite/io/text.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

const Json& nothing() {
  static const Json null;
  return null;
}

ResultFile checked_result(Document document) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError(fmt::format("{}: {}", document.source, cause));
  };
  Json& root = document.root;
  const auto schema = number_at(root, "schema");
  if (schema > schema_version) {
    refuse(fmt::format("schema: {} is newer than this version of apint reads ({}); upgrade apint",
                       *schema, schema_version));
  }
  if (schema != schema_version || !at(root, "descriptor").is_object() ||
      !at(root, "runs").is_array() || !at(root, "name").is_string()) {
    refuse(
        "expected a result of `apint run`, which has \"schema\", \"name\", \"descriptor\" and "
        "\"runs\"");
  }
  std::set<std::string> names;
  for (Json& run : root["runs"]) {
    if (!at(run, "name").is_string()) refuse("runs: expected a name in each run");
    if (!names.insert(text_at(run, "name")).second) {
      refuse(fmt::format("runs: the name \"{}\" is repeated", printable(text_at(run, "name"))));
    }
    for (const char* word : {"type", "status"}) {
      if (at(run, word).is_string()) run[word] = lower_case(text_at(run, word));
    }
  }
  return {std::move(document.source), std::move(root)};
}

}  // namespace

ResultFile read_result(const fs::path& path) {
  return checked_result(read_document(path));
}

std::vector<ResultFile> read_results(const std::vector<fs::path>& paths) {
  std::vector<ResultFile> results;
  for (const fs::path& path : paths) {
    if (std::error_code ignored; !fs::is_directory(path, ignored)) {
      results.push_back(read_result(path));
      continue;
    }
    std::set<fs::path> files;
    for (const auto& entry : fs::directory_iterator(path)) {
      const std::string name = lower_case(entry.path().filename().string());
      if (name.ends_with(".json") && !name.starts_with('.') && !entry.is_directory()) {
        files.insert(entry.path());
      }
    }
    for (const fs::path& file : files) {
      Document document = read_document(file);
      if (document.root.contains("descriptor") || document.root.contains("provenance")) {
        results.push_back(checked_result(std::move(document)));
      }
    }
  }
  return results;
}

const Json& at(const Json& json, std::string_view path) {
  if (path.empty()) return json;
  const std::string_view step = path.substr(0, path.find('.'));
  const std::string_view rest = path.substr(std::min(step.size() + 1, path.size()));
  if (json.is_array()) {
    std::size_t position = 0;
    const auto [end, error] = std::from_chars(step.begin(), step.end(), position);
    const bool found = error == std::errc{} && end == step.end() && position < json.size();
    return found ? at(json[position], rest) : nothing();
  }
  const auto entry = json.find(std::string(step));
  return entry == json.end() ? nothing() : at(*entry, rest);
}

std::optional<double> number_at(const Json& json, std::string_view path) {
  const Json& value = at(json, path);
  if (value.is_number()) return value.get<double>();
  if (!value.is_string()) return std::nullopt;
  try {
    const double number = Formula(value.get<std::string>(), {})();
    return std::isfinite(number) ? std::optional(number) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

std::string text_at(const Json& json, std::string_view path) {
  const Json& value = at(json, path);
  return value.is_string() ? value.get<std::string>() : std::string();
}

const Json& descriptor_of(const Json& result, const Json& run) {
  for (const Json& entry : at(result, "descriptor.runs")) {
    if (at(entry, "name") == at(run, "name")) return entry;
  }
  return nothing();
}

}  // namespace apint
