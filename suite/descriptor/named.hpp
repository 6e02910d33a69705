#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "suite/io/text.hpp"

namespace apint {

/// The method and the problem that are in no registry, since their keys are not numbers alone. A
/// registered name shadows them as it does any other.
inline constexpr const char* nested_method = "parareal";
inline constexpr const char* text_problem = "equation";

/// The names of problems, methods, presets or the like.
template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& list) {
  std::vector<std::string> names;
  names.reserve(list.size());
  for (const Named& entry : list) names.push_back(entry.name);
  return names;
}

/// `name` is in lower case.
template <class Named>
bool is_registered(const std::vector<Named>& list, const std::string& name) {
  return std::any_of(list.begin(), list.end(),
                     [&](const Named& entry) { return lower_case(entry.name) == name; });
}

template <class Named>
std::vector<std::string> names_with(const std::vector<Named>& list, const std::string& further) {
  std::vector<std::string> names = names_of(list);
  if (!is_registered(list, further)) names.push_back(further);
  return names;
}

/// The entry of that name, or null.
template <class Named>
const Named* find_named(const std::vector<Named>& list, const std::string& name) {
  for (const Named& entry : list) {
    if (entry.name == name) return &entry;
  }
  return nullptr;
}

}  // namespace apint
