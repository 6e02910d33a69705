#include "suite/result/file.hpp"

#include <fmt/format.h>

#include <set>

#include "libcore/errors.hpp"
#include "suite/io/document.hpp"
#include "suite/io/files.hpp"
#include "suite/io/text.hpp"
#include "suite/result/codec.hpp"

namespace apint {

namespace fs = std::filesystem;

Json json_of(const Result& result) {
  Json json = {{"schema", schema_version}};
  json.update(codec::encode(result));
  return json;
}

Json json_of(const Run& run) {
  return codec::encode(run);
}

std::string format_result(const Result& result) {
  return format_json(json_of(result));
}

void save_result(const Result& result, const fs::path& path) {
  write_file(path, format_result(result));
}

Result result_from(const Json& json, const std::string& source) {
  const codec::Place file{.key = source};
  Number schema;
  codec::decode(codec::find(json, "schema"), {&file, "schema"}, schema);
  if (schema > schema_version) {
    throw InputError(
        fmt::format("{}: schema: {} is newer than this version of apint reads ({}); upgrade apint",
                    source, *schema, schema_version));
  }
  if (schema != schema_version || !json.contains("descriptor")) {
    file.expected(
        R"(a result of `apint run`, which has "schema", "name", "descriptor" and "runs")");
  }
  Result result{.source = source};
  codec::decode(json, file, result);
  std::set<std::string> names;
  for (const Run& run : result.runs) {
    if (const std::string& name = base_of(run).name; !names.insert(name).second)
      throw InputError(
          fmt::format("{}: runs: the name \"{}\" is repeated", source, printable(name)));
  }
  return result;
}

Result load_result(const fs::path& path) {
  return result_from(read_document(path).root, path.string());
}

std::vector<Result> load_results(const std::vector<fs::path>& paths) {
  std::vector<Result> results;
  for (const fs::path& path : paths) {
    if (std::error_code ignored; !fs::is_directory(path, ignored)) {
      results.push_back(load_result(path));
      continue;
    }
    std::set<fs::path> files;
    for (const auto& entry : fs::directory_iterator(path)) {
      const std::string name = lower_case(entry.path().filename().string());
      if (name.ends_with(".json") && !name.starts_with('.') && !entry.is_directory())
        files.insert(entry.path());
    }
    for (const fs::path& file : files) {
      const Json json = read_document(file).root;
      if (json.contains("descriptor") || json.contains("provenance"))
        results.push_back(result_from(json, file.string()));
    }
  }
  return results;
}

}  // namespace apint
