#pragma once

/// Results as files, and as JSON for what users look up by path.

#include <filesystem>

#include "suite/result/result.hpp"

namespace apint {

nlohmann::ordered_json json_of(const Result& result);
nlohmann::ordered_json json_of(const Run& run);
/// The text of its file.
std::string format_result(const Result& result);
/// Replaces the file atomically.
void save_result(const Result& result, const std::filesystem::path& path);

/// These need no registry. They throw InputError, with the place, for what is not a result of a
/// format that this version reads.
Result result_from(const nlohmann::ordered_json& json, const std::string& source);
Result load_result(const std::filesystem::path& path);
/// Each path is a result file, or a folder whose result files are read in the order of their
/// names. Other JSON files in a folder (descriptors, comparisons) are passed over.
std::vector<Result> load_results(const std::vector<std::filesystem::path>& paths);

/// What schemas/result.schema.json holds.
nlohmann::ordered_json result_schema();

}  // namespace apint
