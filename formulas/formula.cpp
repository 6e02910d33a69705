#include "formulas/formula.hpp"

#include <algorithm>
#include <numbers>

#include "formulas/syntax.hpp"

namespace apint {

Formula::Formula(const std::string& text, const Variables& variables) {
  using formulas::Node;
  std::vector<std::string> names{"pi"};
  variables_["π"] = variables_["pi"] = add_value(std::numbers::pi);
  for (const auto& [name, value] : variables) {
    variables_[name] = add_value(value);
    names.push_back(name);
  }

  std::vector<std::size_t> places;
  for (const Node& node : formulas::parse(text)) {
    if (node.kind == Node::Kind::number) {
      result_ = add_value(node.number);
    } else if (node.kind == Node::Kind::name) {
      if (!variables_.contains(node.name)) formulas::refuse_name(node, names);
      result_ = variables_[node.name];
    } else if (const formulas::Function& function = function_of(node); function.folds) {
      result_ = places[node.operands[0]];
      for (std::size_t j = 1; j < node.operands.size(); ++j) {
        result_ = add_step(function, {result_, places[node.operands[j]], 0});
      }
    } else {
      std::array<std::size_t, 3> operands{};
      for (std::size_t j = 0; j < function.arity; ++j) operands[j] = places[node.operands[j]];
      result_ = add_step(function, operands);
    }
    places.push_back(result_);
  }
}

double Formula::operator()() const {
  for (const auto& [function, operands, result] : steps_) {
    values_[result] =
        function->at(values_[operands[0]], values_[operands[1]], values_[operands[2]]);
  }
  return values_[result_];
}

std::size_t Formula::add_value(double value) {
  values_.push_back(value);
  return values_.size() - 1;
}

std::size_t Formula::add_step(const formulas::Function& function,
                              std::array<std::size_t, 3> operands) {
  steps_.push_back({&function, operands, add_value(0)});
  return steps_.back().result;
}

}  // namespace apint
