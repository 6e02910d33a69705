#pragma once

/// How a plain struct declares its place in a file. Its static `keys(self, key)` calls
/// `key(name, member, help[, form])` for each member, and writing, reading and the schema all
/// follow from that. A name with a dot is a key in a nested object. A struct with a `title` is a
/// definition of its own in the schema.

#include <cmath>
#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace apint {

enum class Form {
  plain,     ///< Always written. Null or absent leaves the member's default.
  required,  ///< A file without it is refused.
  if_set,    ///< Left out while it is empty.
  count      ///< A number that is written as an integer if it is one.
};

/// Nothing stands for a value that was not computed or is not finite.
using Number = std::optional<double>;
using Count = std::optional<std::int64_t>;
/// In a list, NaN does.
using Numbers = std::vector<double>;
/// JSON that is kept as it was written.
using Verbatim = std::shared_ptr<const nlohmann::ordered_json>;
/// An object whose keys are names, in their order.
template <class T>
using Named = std::vector<std::pair<std::string, T>>;

inline Number if_finite(Number value) {
  return value && std::isfinite(*value) ? value : std::nullopt;
}

/// Null if there is no such name.
template <class T>
const T* value_named(const Named<T>& entries, std::string_view name) {
  for (const auto& entry : entries) {
    if (entry.first == name) return &entry.second;
  }
  return nullptr;
}

}  // namespace apint
