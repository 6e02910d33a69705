#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formulas/equation_text.hpp"
#include "formulas/syntax.hpp"
#include "formulas/values.hpp"

namespace apint::formulas {

/// Gives the formulas of an equation their values in an algebra.
class Interpreter {
 public:
  /// Both outlive this. The text has no faults_of_outline.
  Interpreter(const EquationText& text, Algebra& algebra, ArithmeticRules rules = {});

  /// Nothing if the formula has a fault, or a definition that it uses has.
  std::optional<Value> read(const std::vector<std::string>& key, const std::string& formula);

  /// The same where a real value is wanted. If only the roots or logarithms of real values of
  /// complex type give it an imaginary part, it takes those as real.
  std::optional<Value> read_real(const std::vector<std::string>& key, const std::string& formula);

  /// Finds the faults of definitions that nothing has used.
  void read_definitions();

  [[nodiscard]] const std::vector<TextFault>& faults() const { return faults_; }

 private:
  struct Definition {
    const std::string* text = nullptr;
    bool is_read = false;
    std::optional<Value> value{};
  };

  std::optional<Value> value_of(const std::vector<std::string>& key, const std::string& formula,
                                bool is_whole);
  std::optional<Value> named(const Node& name);
  const std::optional<Value>& defined(const std::string& name, Definition& definition);
  [[noreturn]] void refuse_unknown(const Node& name) const;
  Value called(const Node& call, std::span<const Value> operands);
  Value in_space(const Node& call, std::span<const Value> operands);
  Value derivative(std::size_t axis, int order, const Value& f);
  Value fourier(const Value& g, const Value& f);
  Value apply(const Operator& op, const Value& f);
  void require_usable(const Syntax& syntax, const std::vector<Value>& values) const;
  [[nodiscard]] Traits traits(const Value& z) const;

  const EquationText* text_;
  Algebra* algebra_;
  ArithmeticRules rules_;
  Arithmetic arithmetic_;
  std::map<std::string, Value> names_;
  std::map<std::string, Definition> definitions_;
  /// The definitions that are being read, the outermost first.
  std::vector<std::string> open_;
  std::vector<TextFault> faults_;
};

}  // namespace apint::formulas
