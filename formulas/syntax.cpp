#include "formulas/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <locale>
#include <sstream>
#include <utility>

#include "formulas/spelling.hpp"
#include "libcore/errors.hpp"

namespace apint::formulas {
namespace {

constexpr std::string_view decimal_hint = "write decimals with a point, as in 0.5";

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_letter(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool is_in_name(char c) {
  return is_letter(c) || is_digit(c);
}

/// Recursive descent. Each rule adds its nodes and returns the index of the last.
class Parser {
 public:
  explicit Parser(std::string_view text) : text_(text) { skip(0); }

  Syntax whole() && {
    if (at_end()) throw InputError("the formula is empty");
    choice();
    if (!at_end()) refuse_after_value();
    return std::move(nodes_);
  }

 private:
  using Rule = std::size_t (Parser::*)();

  std::size_t choice() {
    const std::size_t condition = either();
    const std::size_t where = column();
    if (take({"?"}).empty()) return condition;
    const std::size_t yes = nested(&Parser::choice);
    expect(":", where);
    const std::size_t no = nested(&Parser::choice);
    return call("?", where, {condition, yes, no});
  }

  std::size_t either() { return left_to_right({"||"}, &Parser::both); }
  std::size_t both() { return left_to_right({"&&"}, &Parser::comparison); }

  /// a < b < c stands for a < b && b < c.
  std::size_t comparison() {
    std::size_t left = sum();
    std::size_t all = left;
    bool equates = false;
    for (bool is_first = true;; is_first = false) {
      const std::size_t where = column();
      const std::string_view sign = take({"<=", ">=", "==", "!=", "<", ">"});
      if (sign.empty()) return all;
      equates = equates || sign == "==" || sign == "!=";
      if (equates && !is_first) {
        refuse_at(where, "a chain of comparisons with == or != is ambiguous; add brackets or &&");
      }
      const std::size_t right = sum();
      const std::size_t link = call(sign, where, {std::exchange(left, right), right});
      all = is_first ? link : call("&&", where, {all, link});
    }
  }

  std::size_t sum() {
    const std::size_t start = column();
    std::vector<std::size_t> terms{product()};
    while (true) {
      const std::size_t where = column();
      const std::string_view sign = take({"+", "-"});
      if (sign.empty()) return terms.size() == 1 ? terms[0] : call("sum", start, std::move(terms));
      const std::size_t term = product();
      terms.push_back(sign == "-" ? call("-", where, {term}) : term);
    }
  }

  std::size_t product() { return left_to_right({"*", "/"}, &Parser::signed_power); }

  std::size_t signed_power() {
    std::size_t where = column();
    if (const std::string_view sign = take({"+", "-"}); !sign.empty()) {
      const std::size_t operand = nested(&Parser::signed_power);
      return sign == "-" ? call("-", where, {operand}) : operand;
    }
    const std::size_t base = primary();
    where = column();
    if (take({"^", "**"}).empty()) return base;
    const std::size_t exponent = nested(&Parser::signed_power);
    return call("^", where, {base, exponent});
  }

  std::size_t primary() {
    const std::size_t where = column();
    if (is_digit(peek(0)) || (peek(0) == '.' && is_digit(peek(1)))) return number();
    if (is_letter(peek(0))) return name_or_call();
    if (take({"("}).empty()) refuse_here("a number, a name or '('");
    const std::size_t inner = nested(&Parser::choice);
    expect(")", where);
    return inner;
  }

  std::size_t number() {
    std::size_t length = run_of(is_digit, 0);
    if (peek(length) == '.') length = run_of(is_digit, length + 1);
    if (peek(length) == 'e' || peek(length) == 'E') {
      const std::size_t digits =
          length + (peek(length + 1) == '+' || peek(length + 1) == '-' ? 2 : 1);
      if (is_digit(peek(digits))) length = run_of(is_digit, digits);
    }
    Node node{.kind = Node::Kind::number, .column = column()};
    std::istringstream digits(std::string(text_.substr(position_, length)));
    digits.imbue(std::locale::classic());
    if (!(digits >> node.number)) refuse_at(column(), "the number is out of range");
    if (peek(length) == ',' && is_digit(peek(length + 1))) doubtful_comma_ = column() + length;
    skip(length);
    return add(std::move(node));
  }

  std::size_t name_or_call() {
    const std::size_t where = column();
    const std::string_view name = text_.substr(position_, run_of(is_in_name, 0));
    skip(name.size());
    const std::size_t bracket = column();
    if (take({"("}).empty()) {
      return add({.kind = Node::Kind::name, .column = where, .name = std::string(name)});
    }
    std::vector<std::size_t> operands;
    std::size_t doubtful = 0;
    do {
      operands.push_back(nested(&Parser::choice));
      if (column() == doubtful_comma_) doubtful = column();
    } while (!take({","}).empty());
    expect(")", bracket);
    if (doubtful != 0 && operands.size() > 2) {
      refuse_at(doubtful,
                "a comma between digits is ambiguous; write 0.5, or \"0, 5\" for two values");
    }
    if (name != "avg") return call(name, where, std::move(operands));
    const std::size_t count =
        add({.column = where, .number = static_cast<double>(operands.size())});
    return call("/", where, {call("sum", where, std::move(operands)), count});
  }

  std::size_t left_to_right(std::initializer_list<std::string_view> signs, Rule operand) {
    std::size_t left = (this->*operand)();
    while (true) {
      const std::size_t where = column();
      const std::string_view sign = take(signs);
      if (sign.empty()) return left;
      const std::size_t right = (this->*operand)();
      left = call(sign, where, {left, right});
    }
  }

  std::size_t nested(Rule rule) {
    if (++depth_ > deepest_nesting) {
      refuse_at(column(), fmt::format("it is nested more than {} deep", deepest_nesting));
    }
    const std::size_t node = (this->*rule)();
    --depth_;
    return node;
  }

  std::size_t call(std::string_view name, std::size_t where, std::vector<std::size_t> operands) {
    return add({.kind = Node::Kind::call,
                .column = where,
                .name = std::string(name),
                .operands = std::move(operands)});
  }

  std::size_t add(Node node) {
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
  }

  /// Passes over the first of these signs that comes next, and returns it. Empty if none does.
  std::string_view take(std::initializer_list<std::string_view> signs) {
    for (const std::string_view sign : signs) {
      if (!text_.substr(position_).starts_with(sign)) continue;
      skip(sign.size());
      return sign;
    }
    return {};
  }

  void expect(std::string_view closing, std::size_t opened) {
    if (!take({closing}).empty()) return;
    if (!at_end() && peek(0) != ')') refuse_after_value();
    refuse_at(opened, fmt::format("this '{}' has no '{}'", text_[opened - 1], closing));
  }

  [[noreturn]] void refuse_after_value() const {
    const char c = peek(0);
    if (c == ',') refuse_at(column(), fmt::format("it has a comma; {}", decimal_hint));
    if (c == '=') refuse_at(column(), "it has an '='; give the right-hand side alone");
    if (c == ')') refuse_at(column(), "this ')' has no '('");
    if (is_in_name(c) || c == '(') refuse_at(column(), "an operator is missing, as the * in 2*x");
    refuse_here("an operator");
  }

  [[noreturn]] void refuse_here(std::string_view expected) const {
    const char c = peek(0);
    const std::string found = at_end()              ? "the end"
                              : c > ' ' && c <= '~' ? fmt::format("'{}'", c)
                                                    : "a character that is not printable ASCII";
    refuse_at(column(), fmt::format("expected {}, found {}", expected, found));
  }

  /// Passes over so many characters, and the blanks after them.
  void skip(std::size_t length) {
    position_ = std::min(text_.find_first_not_of(" \t\r\n", position_ + length), text_.size());
  }

  [[nodiscard]] std::size_t run_of(bool (*belongs)(char), std::size_t from) const {
    while (belongs(peek(from))) ++from;
    return from;
  }
  [[nodiscard]] char peek(std::size_t ahead) const {
    return position_ + ahead < text_.size() ? text_[position_ + ahead] : '\0';
  }
  [[nodiscard]] bool at_end() const { return position_ == text_.size(); }
  [[nodiscard]] std::size_t column() const { return position_ + 1; }

  std::string_view text_;
  std::size_t position_ = 0, depth_ = 0;
  /// The column of the last comma that stood between a number and a digit.
  std::size_t doubtful_comma_ = 0;
  Syntax nodes_;
};

}  // namespace

Syntax parse(std::string_view text) {
  if (text.size() > longest_formula) {
    throw InputError(fmt::format("it is longer than {} characters", longest_formula));
  }
  return Parser(text).whole();
}

bool is_name(std::string_view word) {
  return !word.empty() && is_letter(word[0]) && std::all_of(word.begin(), word.end(), is_in_name);
}

void refuse_at(std::size_t column, std::string_view cause) {
  throw InputError(fmt::format("at column {}: {}", column, cause));
}

void refuse_name(const Node& name, std::span<const std::string> known) {
  if (function_named(name.name) != nullptr) {
    refuse_at(name.column, fmt::format("\"{0}\" is a function; write {0}(...)", name.name));
  }
  refuse_at(name.column, fmt::format("\"{:.64}\" is not a known name{}", name.name,
                                     spelling_hint(name.name, known)));
}

void require_operands(const Node& call, std::size_t least, std::size_t most) {
  const std::size_t count = call.operands.size();
  if (count >= least && count <= most) return;
  refuse_at(call.column,
            fmt::format("{} takes {}{} argument{}, not {}{}{}", call.name,
                        least < most ? fmt::format("{} or ", least) : "", most, most > 1 ? "s" : "",
                        count, count > most ? "; " : "", count > most ? decimal_hint : ""));
}

const Function& function_of(const Node& call, std::span<const std::string_view> others) {
  if (const Function* function = function_named(call.name)) {
    if (!function->folds) require_operands(call, function->arity, function->arity);
    return *function;
  }
  std::vector<std::string> known(others.begin(), others.end());
  for (const Function& function : functions()) {
    if (is_name(function.name)) known.emplace_back(function.name);
  }
  const auto nearest = call.name.size() > 1 ? nearest_spelling(call.name, known) : std::nullopt;
  refuse_at(call.column, fmt::format("\"{:.64}\" is not a known function; {}", call.name,
                                     nearest ? fmt::format("did you mean \"{}\"?", *nearest)
                                             : "a product needs its *, as in a*(b + c)"));
}

}  // namespace apint::formulas
