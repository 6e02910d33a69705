#pragma once

/// An equation's formulas as steps in the order typed. Nothing is sorted, merged or multiplied out,
/// and nothing but the grammar and the real functions is shared with the fast path.

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "formulas/equation_text.hpp"
#include "formulas/plain/step.hpp"
#include "formulas/syntax.hpp"

namespace apint::formulas::plain {

class Graph {
 public:
  /// The text has no faults, and outlives this. Throws TextError if the steps are too many.
  explicit Graph(const EquationText& text);

  /// Each comes after its operands.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  /// One for each real field.
  [[nodiscard]] const std::vector<StepId>& right_sides() const { return right_sides_; }
  [[nodiscard]] const std::vector<StepId>& diagnostics() const { return diagnostics_; }

 private:
  using Names = std::map<std::string, StepId>;
  /// A sum as the derivative of its smooth terms without fields, and its other terms.
  struct Parts {
    StepId slope, rest;
  };

  StepId read(std::string_view section, std::string_view name, std::string_view formula,
              const Names& locals = {});
  StepId named(const std::string& name);
  StepId called(const std::string& name, std::vector<StepId> operands);
  StepId power(StepId base, StepId exponent);
  StepId number(Number value, bool is_complex = false);
  StepId add(Step step);

  StepId derivative(StepId f, std::size_t axis, int order);
  Parts parts_of(StepId f, std::size_t axis);
  std::optional<StepId> exact_derivative(StepId f, std::size_t axis);
  std::optional<StepId> partial_derivative(const Step& step, std::size_t operand);
  [[nodiscard]] bool is_linear_in(const Step& step, std::size_t operand) const;
  [[nodiscard]] bool is_zero(StepId id) const;

  const EquationText* text_;
  std::vector<Step> steps_;
  std::vector<StepId> right_sides_, diagnostics_;
  Names names_;
  std::map<std::string, std::string_view> unread_definitions_;
  /// That of the steps now being added.
  Source source_;
  /// Equal steps are made once.
  std::map<std::tuple<Step::Kind, std::vector<StepId>, std::array<std::uint64_t, 4>, std::size_t,
                      int, const Function*, bool>,
           StepId>
      known_;
  std::map<std::pair<StepId, std::size_t>, Parts> parts_;
  std::map<std::pair<StepId, std::size_t>, std::optional<StepId>> derivatives_;
};

}  // namespace apint::formulas::plain
