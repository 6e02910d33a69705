#pragma once

#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include "formulas/functions.hpp"

namespace apint {

using Variables = std::map<std::string, double>;

/// An arithmetic formula in named variables and `pi`, evaluated in the order it is written.
class Formula {
 public:
  /// Throws InputError, with the column and the cause, if the text is not a formula in these
  /// variables.
  Formula(const std::string& text, const Variables& variables);

  /// The place where the formula reads a variable.
  double& variable(const std::string& name) { return values_[variables_.at(name)]; }
  double operator()() const;

 private:
  struct Step {
    const formulas::Function* function;
    std::array<std::size_t, 3> operands;
    std::size_t result;
  };

  std::size_t add_value(double value);
  std::size_t add_step(const formulas::Function& function, std::array<std::size_t, 3> operands);

  std::map<std::string, std::size_t> variables_;
  std::vector<Step> steps_;
  mutable std::vector<double> values_;
  std::size_t result_ = 0;
};

}  // namespace apint
