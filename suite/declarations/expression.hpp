#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace apint::declarations {

/// A formula whose variables are paths, as in "timing.wall / history.2.update".
class Expression {
 public:
  using Lookup = std::function<std::optional<double>(const std::string&)>;

  /// The constant 1.
  Expression() = default;
  /// Throws InputError, with the cause alone, if the text is not a formula.
  explicit Expression(const std::string& text);

  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  /// Nothing if a variable has no value, or the outcome is not finite.
  [[nodiscard]] std::optional<double> evaluate(const Lookup& lookup) const;

 private:
  std::string formula_;  ///< With names_[j] written as vj.
  std::vector<std::string> names_;
};

}  // namespace apint::declarations
