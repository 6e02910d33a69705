#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "formulas/formula.hpp"
#include "suite/io/keys.hpp"

namespace apint {

/// Reads the keys of one JSON object. A key without a fallback is required. A bad value is noted
/// as a fault and reading goes on with a stand-in (NaN, the least integer allowed, ""). A null
/// counts as absent. What was read, defaults included, builds up as the object's resolved form.
class ObjectReader {
 public:
  /// `object` and `faults` must outlive the reader. Numbers may be formulas in `variables`.
  ObjectReader(const Json& object, Place place, Faults& faults, Variables variables = {});

  bool has(const std::string& key);
  double number(const std::string& key, Range range, std::optional<double> fallback = {});
  std::optional<double> optional_number(const std::string& key, Range range);
  std::int64_t integer(const std::string& key, std::int64_t least, std::int64_t most,
                       std::optional<std::int64_t> fallback = {});
  bool boolean(const std::string& key, bool fallback);
  std::string text(const std::string& key, const std::optional<std::string>& fallback = {});
  /// One of `choices`, in any letter case.
  std::string choice(const std::string& key, const std::vector<std::string>& choices,
                     const std::optional<std::string>& fallback = {});

  /// The value as it stands, null if absent. Give its resolved form to keep().
  const Json& raw(const std::string& key);
  /// A reader for the object under `key`, taken as empty if absent. Give its finish() to keep().
  ObjectReader object(const std::string& key);
  /// A reader for each object in the list under `key`; none if absent.
  std::vector<ObjectReader> objects(const std::string& key);

  void keep(const std::string& key, Json resolved);
  /// Lets later formulas of this reader, and of readers made from it, use a value.
  void define(const std::string& name, double value) { variables_[name] = value; }
  void fault(const std::string& key, const std::string& message);
  /// Notes the keys that nobody asked for as faults, and returns the resolved object.
  Json finish();

  [[nodiscard]] const Place& place() const { return place_; }
  [[nodiscard]] Faults& faults() const { return *faults_; }
  [[nodiscard]] const Variables& variables() const { return variables_; }

 private:
  double checked_number(const std::string& key, Range range, bool whole,
                        std::optional<double> fallback);
  void expected(const std::string& key, const std::string& what);

  const Json* object_;
  Place place_;
  Faults* faults_;
  Variables variables_;
  std::vector<std::string> asked_;
  Json resolved_ = Json::object();
  bool is_misfit_ = false;  ///< Not an object at all: one fault says enough.
};

}  // namespace apint
