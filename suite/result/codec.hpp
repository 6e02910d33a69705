#pragma once

/// Writes and reads whatever declares its keys (keys.hpp).

#include <algorithm>
#include <limits>

#include "suite/io/json.hpp"
#include "suite/result/result.hpp"

namespace apint::codec {

template <class T, template <class...> class Template>
inline constexpr bool is = false;
template <class... Arguments, template <class...> class Template>
inline constexpr bool is<Template<Arguments...>, Template> = true;

template <class T>
concept IsOptional = is<T, std::optional>;
template <class T>
concept IsNamed = is<T, std::vector> && is<typename T::value_type, std::pair>;
template <class T>
concept IsArray = std::is_same_v<T, std::array<typename T::value_type, std::tuple_size<T>::value>>;
template <class T>
concept IsList = (is<T, std::vector> && !IsNamed<T>) || IsArray<T>;

/// Where a value stands in its file: under a key, or else at a position.
struct Place {
  const Place* parent = nullptr;
  std::string_view key{};
  std::size_t position = 0;

  /// Throws InputError.
  [[noreturn]] void expected(std::string_view what) const;
};

/// By a name that may have dots. The first makes the key, and the second gives null without it.
Json& slot(Json& object, std::string_view name);
const Json& find(const Json& object, std::string_view name);

double number_in(const Json& json, const Place& place);
std::int64_t integer_in(const Json& json, const Place& place, double least, double most);
std::size_t word_in(const Json& json, const Place& place, std::span<const std::string_view> words);

Json encode(const Run& run);
void decode(const Json& json, const Place& place, Run& run);

template <class T>
Json encode(const T& value) {
  if constexpr (IsOptional<T> || std::is_same_v<T, Verbatim>) {
    return value ? encode(*value) : Json();
  } else if constexpr (std::is_floating_point_v<T>) {
    return json_number(value);
  } else if constexpr (std::is_enum_v<T>) {
    return word_for(value);
  } else if constexpr (IsNamed<T>) {
    Json object = Json::object();
    for (const auto& entry : value) object[entry.first] = encode(entry.second);
    return object;
  } else if constexpr (IsList<T>) {
    Json list = Json::array();
    for (const auto& entry : value) list.push_back(encode(entry));
    return list;
  } else if constexpr (std::is_constructible_v<Json, T>) {
    return value;
  } else {
    Json object = Json::object();
    auto key = [&](std::string_view name, const auto& member, auto /*help*/, Form form = {}) {
      Json json = encode(member);
      if (form == Form::if_set &&
          (json.is_null() || (json.empty() && !IsOptional<std::decay_t<decltype(member)>>)))
        return;
      if (form == Form::count && json.is_number() && json == std::llround(json.get<double>()))
        json = json.get<std::int64_t>();
      slot(object, name) = std::move(json);
    };
    T::keys(value, key);
    return object;
  }
}

/// Keys that `value` does not declare are passed over, since a later version may have added them.
template <class T>
void decode(const Json& json, const Place& place, T& value) {
  if (json.is_null()) {
    if constexpr (std::is_floating_point_v<T>) value = std::numeric_limits<T>::quiet_NaN();
  } else if constexpr (IsOptional<T>) {  // NOLINT(bugprone-branch-clone): it sees them all empty.
    decode(json, place, value.emplace());
  } else if constexpr (std::is_same_v<T, Verbatim>) {
    if (!json.is_object()) place.expected("an object");
    value = std::make_shared<const Json>(json);
  } else if constexpr (std::is_same_v<T, bool>) {
    if (!json.is_boolean()) place.expected("true or false");
    value = json.get<bool>();
  } else if constexpr (std::is_same_v<T, std::string>) {
    if (!json.is_string()) place.expected("text");
    value = json.get<std::string>();
  } else if constexpr (std::is_floating_point_v<T>) {
    value = number_in(json, place);
  } else if constexpr (std::is_integral_v<T>) {
    using Limits = std::numeric_limits<T>;
    value = static_cast<T>(integer_in(json, place, static_cast<double>(Limits::min()),
                                      static_cast<double>(Limits::max())));
  } else if constexpr (std::is_enum_v<T>) {
    value = static_cast<T>(word_in(json, place, words_for(value)));
  } else if constexpr (IsList<T>) {
    if (!json.is_array()) place.expected("a list");
    if constexpr (!IsArray<T>) value.resize(json.size());
    if (value.size() != json.size()) place.expected("a list of another length");
    for (std::size_t j = 0; j < value.size(); ++j) decode(json[j], {&place, {}, j}, value[j]);
  } else if (!json.is_object()) {
    place.expected("an object");
  } else if constexpr (IsNamed<T>) {
    for (const auto& entry : json.items()) {
      value.emplace_back().first = entry.key();
      decode(entry.value(), {&place, entry.key()}, value.back().second);
    }
  } else {
    auto key = [&](std::string_view name, auto& member, auto /*help*/, Form form = {}) {
      const Json& found = find(json, name);
      if (form == Form::required && found.is_null()) Place{&place, name}.expected("a value");
      decode(found, {&place, name}, member);
    };
    T::keys(value, key);
  }
}

}  // namespace apint::codec
