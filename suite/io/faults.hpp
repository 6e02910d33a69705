#pragma once

#include <string>
#include <vector>

#include "suite/io/document.hpp"

namespace apint {

/// A place in a document: as a JSON pointer, and as users write it (runs.hmm.coarse).
struct Place {
  Json::json_pointer pointer{};
  std::string label{};

  [[nodiscard]] Place key(const std::string& name) const;
  [[nodiscard]] Place index(std::size_t position) const;
};

/// Collects the faults of a document, so that all are reported at once.
class Faults {
 public:
  explicit Faults(const Document& document) : document_(&document) {}

  void add(const Place& place, const std::string& message);
  /// Repeated faults count too, so an unchanged count means that nothing failed in between.
  [[nodiscard]] std::size_t count() const { return count_; }
  /// Throws one InputError with a line for each fault.
  void throw_if_any() const;

 private:
  const Document* document_;
  std::vector<std::string> messages_;
  std::size_t count_ = 0;
};

/// A short quotation of a value, for messages.
std::string quoted(const Json& value);

}  // namespace apint
