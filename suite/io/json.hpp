#pragma once

#include <nlohmann/json.hpp>

#include <cmath>
#include <optional>

namespace apint {

/// Keeps keys in the order they were written.
using Json = nlohmann::ordered_json;

/// The format of descriptors and results that this version writes, and the newest that it reads.
inline constexpr int schema_version = 1;

/// A number for a result: null if it was not computed or is not finite.
inline Json json_number(std::optional<double> value) {
  return value && std::isfinite(*value) ? Json(*value) : Json(nullptr);
}

}  // namespace apint
