#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "suite/io/json.hpp"

namespace apint {

/// A result as docs/results.md describes it. `json` is known to have a "name", a "descriptor"
/// object and "runs" with distinct names. Read anything else through at(), which never throws.
struct ResultFile {
  std::string source;  ///< The file's name, for messages.
  Json json;
};

/// Throws InputError if the file is not a result of a format that this version reads.
ResultFile read_result(const std::filesystem::path& path);

/// Each path is a result file, or a folder whose result files are read in the order of their
/// names. Other JSON files in a folder (descriptors, comparisons) are passed over.
std::vector<ResultFile> read_results(const std::vector<std::filesystem::path>& paths);

/// The value at a path of keys and list positions, such as "history.0.update". Null if absent.
const Json& at(const Json& json, std::string_view path);
/// The number there, which may be written as text ("1/2500"). Nothing if it is null or absent.
std::optional<double> number_at(const Json& json, std::string_view path);
/// The text there, or "".
std::string text_at(const Json& json, std::string_view path);

/// The entry of the result's descriptor that belongs to one of its runs. Null if there is none.
const Json& descriptor_of(const Json& result, const Json& run);

}  // namespace apint
