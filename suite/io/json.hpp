#pragma once

#include <nlohmann/json.hpp>

#include <cmath>
#include <optional>
#include <string>

namespace apint {

/// Keeps keys in the order they were written.
using Json = nlohmann::ordered_json;

/// The format of descriptors and results that this version writes, and the newest that it reads.
inline constexpr int schema_version = 1;

/// The value under a key. Null if there is none, or no object.
inline const Json& member(const Json& object, const std::string& key) {
  static const Json absent;
  const auto entry = object.find(key);
  return entry == object.end() ? absent : *entry;
}

/// The text under a key, or "".
inline std::string text_member(const Json& object, const std::string& key) {
  const Json& value = member(object, key);
  return value.is_string() ? value.get<std::string>() : std::string();
}

/// A number for a result: null if it was not computed or is not finite.
inline Json json_number(std::optional<double> value) {
  return value && std::isfinite(*value) ? Json(*value) : Json(nullptr);
}

}  // namespace apint
