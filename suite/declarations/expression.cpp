#include "suite/declarations/expression.hpp"

#include <cctype>
#include <cmath>

#include "formulas/formula.hpp"

namespace apint::declarations {
namespace {

bool continues_path(char c) {
  return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '_' || c == '.';
}

}  // namespace

Expression::Expression(const std::string& text) {
  Variables variables;
  for (std::size_t start = 0; start < text.size();) {
    std::size_t end = start + 1;
    while (continues_path(text[start]) && end < text.size() && continues_path(text[end])) ++end;
    std::string word = text.substr(start, end - start);
    const std::size_t next = text.find_first_not_of(' ', end);
    const bool is_call = next != std::string::npos && text[next] == '(';
    const bool is_name = std::isalpha(static_cast<unsigned char>(word[0])) != 0 || word[0] == '_';
    if (is_name && !is_call && word != "pi") {
      names_.push_back(word);
      word = "v" + std::to_string(names_.size() - 1);
      variables[word] = 1;
    }
    formula_ += word;
    start = end;
  }
  Formula(formula_, variables)();
}

std::optional<double> Expression::evaluate(const Lookup& lookup) const {
  if (formula_.empty()) return 1;
  Variables variables;
  for (std::size_t j = 0; j < names_.size(); ++j) {
    const auto value = lookup(names_[j]);
    if (!value) return std::nullopt;
    variables["v" + std::to_string(j)] = *value;
  }
  const double value = Formula(formula_, variables)();
  return std::isfinite(value) ? std::optional(value) : std::nullopt;
}

}  // namespace apint::declarations
