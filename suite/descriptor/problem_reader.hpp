#pragma once

#include <memory>

#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// Reads one "problem" object in two stages, since building a large problem takes time and
/// memory that a descriptor about to be refused must not cost.
class ProblemReader {
 public:
  /// Reads the keys, and finds the problem's shape.
  ProblemReader(const Json& json, const Place& place, const ReadContext& context, Faults& faults);

  /// False if the keys have faults, so that spec() has no shape.
  [[nodiscard]] bool is_sound() const { return is_sound_; }
  /// Builds the problem and checks its initial fields, once. Needed for exact sizes and rates.
  void complete();

  [[nodiscard]] const std::shared_ptr<ProblemSpec>& spec() const { return spec_; }
  [[nodiscard]] const Json& resolved() const { return resolved_; }

 private:
  void find_shape();
  void read_initial(ObjectReader& reader);
  void load_csv(const Problem& problem);

  Place place_;
  const ReadContext* context_;
  Faults* faults_;
  std::shared_ptr<ProblemSpec> spec_ = std::make_shared<ProblemSpec>();
  Json resolved_;
  std::string csv_;
  bool is_sound_ = false, is_complete_ = false;
};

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
