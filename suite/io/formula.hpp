#pragma once

#include <map>
#include <memory>
#include <string>

namespace mu {
class Parser;
}

namespace apint {

using Variables = std::map<std::string, double>;

/// An arithmetic formula in named variables and `pi`.
class Formula {
 public:
  /// Throws InputError, with the cause alone, if the text is not one formula in these variables.
  Formula(const std::string& text, Variables variables);
  Formula(const Formula&) = delete;
  Formula& operator=(const Formula&) = delete;
  ~Formula();

  /// The place where the formula reads a variable.
  double& variable(const std::string& name) { return variables_.at(name); }
  double operator()() const;

 private:
  Variables variables_;
  std::unique_ptr<mu::Parser> parser_;
};

}  // namespace apint
