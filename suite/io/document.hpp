#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <unordered_map>

#include "suite/io/json.hpp"

namespace apint {

/// A JSON file as a person may have saved it, and where each key stands in it.
struct Document {
  std::string source;  ///< The file's name, for messages.
  Json root;
  std::unordered_map<std::string, int> lines;  ///< Of keys, by JSON pointer.
};

/// Reads JSON in any Unicode encoding, with comments. Throws InputError with the line and the
/// cause for bad syntax, repeated keys and nesting past the limit.
Document parse_document(std::string_view bytes, std::string source);
Document read_document(const std::filesystem::path& path);

/// JSON as this program writes it: indented, with each list or object of numbers on one line.
std::string format_json(const Json& json);

}  // namespace apint
