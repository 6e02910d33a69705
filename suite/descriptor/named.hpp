#pragma once

#include <string>
#include <vector>

namespace apint {

/// The names of problems, methods, presets or the like.
template <class Named>
std::vector<std::string> names_of(const std::vector<Named>& list) {
  std::vector<std::string> names;
  names.reserve(list.size());
  for (const Named& entry : list) names.push_back(entry.name);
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
