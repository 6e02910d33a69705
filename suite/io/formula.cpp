#include "suite/io/formula.hpp"

#include <fmt/format.h>
#include <muParser.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "libcore/errors.hpp"
#include "suite/io/text.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

/// muParser would read "x=3" as an assignment and "(0,5*x)" as 5*x.
void refuse_misreadings(const std::string& text) {
  std::vector<bool> in_call;
  char previous = ' ';
  for (std::size_t j = 0; j < text.size(); ++j) {
    const char c = text[j];
    const bool compares = std::string_view("<>!=").find(previous) != std::string_view::npos ||
                          text.compare(j, 2, "==") == 0;
    if (c == '=' && !compares) throw InputError("it has an '='; give the right-hand side alone");
    if (c == ',' && (in_call.empty() || !in_call.back())) {
      throw InputError("it has a comma; write decimals with a point, as in 0.5");
    }
    if (c == ',' && std::isdigit(static_cast<unsigned char>(previous)) != 0 &&
        std::isdigit(static_cast<unsigned char>(text[j + 1])) != 0) {
      throw InputError(
          "a comma between digits is ambiguous; write 0.5, or \"0, 5\" for two values");
    }
    if (c == '(') in_call.push_back(std::isalnum(static_cast<unsigned char>(previous)) != 0);
    if (c == ')' && !in_call.empty()) in_call.pop_back();
    previous = c;
  }
}

}  // namespace

Formula::Formula(const std::string& text, Variables variables)
    : variables_(std::move(variables)), parser_(std::make_unique<mu::Parser>()) {
  if (text.size() > limits::formula_bytes) {
    throw InputError(fmt::format("it is longer than {} characters", limits::formula_bytes));
  }
  if (text.find('\0') != std::string::npos) throw InputError("it has a zero byte");
  refuse_misreadings(text);
  std::vector<std::string> names{"pi"};
  try {
    parser_->EnableOptimizer(false);  // It reorders arithmetic, which changes the rounding.
    parser_->ClearConst();            // Its own _pi has 13 digits.
    parser_->DefineConst("pi", std::numbers::pi);
    parser_->DefineFun(
        "ceil", +[](double x) { return std::ceil(x); });
    parser_->DefineFun(
        "floor", +[](double x) { return std::floor(x); });
    parser_->DefineFun(
        "sech", +[](double x) { return 1 / std::cosh(x); });
    for (auto& [name, value] : variables_) {
      parser_->DefineVar(name, &value);
      names.push_back(name);
    }
    parser_->SetExpr(text);
    parser_->Eval();
  } catch (const mu::Parser::exception_type& error) {
    if (error.GetCode() != mu::ecUNASSIGNABLE_TOKEN) throw InputError(printable(error.GetMsg()));
    throw InputError(fmt::format("\"{}\" is not a known name{}", printable(error.GetToken()),
                                 suggestion(error.GetToken(), names)));
  }
}

Formula::~Formula() = default;

double Formula::operator()() const {
  return parser_->Eval();
}

}  // namespace apint
