#pragma once

/// An equation as a user types it, and what can be wrong with it.

#include <cstddef>
#include <string>
#include <vector>

#include "formulas/formula.hpp"
#include "libcore/errors.hpp"

namespace apint {

struct NamedFormula {
  std::string name{}, text{};
};

struct Interval {
  double from = 0, to = 0;
};

struct EquationText {
  /// A period in x, then one in y. None for an ODE.
  std::vector<Interval> domain{};
  std::size_t grid_points = 0;
  /// With "epsilon".
  Variables parameters{};
  std::vector<NamedFormula> definitions{};
  /// The time derivative of each field.
  std::vector<NamedFormula> equations{};
  std::vector<NamedFormula> diagnostics{};
  /// The fields that are complex.
  std::vector<std::string> complex{};
  /// Constants by the name of a real field. The problem's fields are the departures from them.
  Variables background{};

  [[nodiscard]] double background_of(const std::string& field) const {
    return background.contains(field) ? background.at(field) : 0;
  }
  [[nodiscard]] std::vector<double> lengths() const {
    std::vector<double> periods;
    periods.reserve(domain.size());
    for (const auto& [from, to] : domain) periods.push_back(to - from);
    return periods;
  }
};

struct TextFault {
  /// The way to it in a descriptor's problem, such as {"equations", "u"}.
  std::vector<std::string> key{};
  std::string cause{};
};

class TextError : public InputError {
 public:
  explicit TextError(std::vector<TextFault> faults)
      : InputError(summary(faults.front())), faults_(std::move(faults)) {}

  [[nodiscard]] const std::vector<TextFault>& faults() const { return faults_; }

 private:
  static std::string summary(const TextFault& fault) {
    std::string way;
    for (const std::string& step : fault.key) way += (way.empty() ? "" : ".") + step;
    return way.empty() ? fault.cause : way + ": " + fault.cause;
  }

  std::vector<TextFault> faults_;
};

}  // namespace apint
