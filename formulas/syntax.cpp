#include "formulas/syntax.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <locale>
#include <sstream>
#include <utility>

#include "formulas/function_names.hpp"
#include "formulas/spelling.hpp"
#include "libcore/errors.hpp"

namespace apint::formulas {
namespace {

constexpr std::string_view decimal_hint = "write decimals with a point, as in 0.5";

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool continues_character(char c) {
  return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U;
}

/// The bytes of the Latin or Greek letter or the underscore with which the text starts, or 0.
std::size_t letter_in(std::string_view text) {
  const char c = text.empty() ? ' ' : text[0];
  if ((c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_') return 1;
  constexpr std::string_view greek = "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρςστυφχψωϑϕϖϰϱϵµ";
  const bool has_two_bytes = text.size() >= 2 && !continues_character(c);
  return has_two_bytes && greek.find(text.substr(0, 2)) != std::string_view::npos ? 2 : 0;
}

/// The bytes of the name with which the text starts, or 0.
std::size_t name_in(std::string_view text) {
  std::size_t length = letter_in(text);
  while (length > 0 && length < text.size()) {
    const std::size_t next = is_digit(text[length]) ? 1 : letter_in(text.substr(length));
    if (next == 0) break;
    length += next;
  }
  return length;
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
    const std::size_t begin = position_;
    std::size_t where = column();
    if (const std::string_view sign = take({"+", "-"}); !sign.empty()) {
      const std::size_t operand = nested(&Parser::signed_power);
      const std::size_t node = sign == "-" ? call("-", where, {operand}) : operand;
      nodes_[node].begin = begin;
      return node;
    }
    const std::size_t base = primary();
    where = column();
    if (take({"^", "**"}).empty()) return base;
    const std::size_t exponent = nested(&Parser::signed_power);
    return call("^", where, {base, exponent});
  }

  std::size_t primary() {
    const std::size_t begin = position_;
    const std::size_t node = bare_primary();
    nodes_[node].begin = begin;
    nodes_[node].end = end_of_token_;
    return node;
  }

  std::size_t bare_primary() {
    const std::size_t where = column();
    if (is_digit(peek(0)) || (peek(0) == '.' && is_digit(peek(1)))) return number();
    if (letter_in(rest()) > 0) return name_or_call();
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
    const std::string_view name = rest().substr(0, name_in(rest()));
    skip(name.size());
    const std::size_t bracket = column();
    if (take({"("}).empty()) {
      return add({.kind = Node::Kind::name, .column = where, .name = std::string(name)});
    }
    std::vector<std::size_t> operands;
    std::size_t doubtful = 0;
    if (peek(0) == ')') {
      refuse_at(where, fmt::format("{:.64}() has no argument{}", name, usage_hint(name)));
    }
    do {
      operands.push_back(nested(&Parser::choice));
      if (column() == doubtful_comma_) doubtful = column();
    } while (!take({","}).empty());
    expect(")", bracket);
    const Spelling spelling = spelling_of(name);
    if (doubtful != 0 && operands.size() > 2 && spelling.function != "?") {
      refuse_at(doubtful,
                "a comma between digits is ambiguous; write 0.5, or \"0, 5\" for two values");
    }
    const std::size_t count = operands.size();
    Node node{.kind = Node::Kind::call,
              .column = where,
              .name = std::string(name),
              .operands = std::move(operands),
              .has_doubtful_comma = doubtful != 0};
    if (spelling.arity != 0) require_operands(node, spelling.arity, spelling.arity);
    node.name = spelling.function;
    const std::size_t value = add(std::move(node));
    const auto number = [&](double constant) {
      return add({.column = where, .number = constant, .begin = nodes_[value].begin});
    };
    if (name == "avg") return call("/", where, {value, number(static_cast<double>(count))});
    return spelling.is_reciprocal ? call("/", where, {number(1), value}) : value;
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
    if (!node.operands.empty()) node.begin = nodes_[node.operands[0]].begin;
    node.end = end_of_token_;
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
    refuse_at(opened, fmt::format("this '{}' has no '{}'", closing == ":" ? '?' : '(', closing));
  }

  [[noreturn]] void refuse_after_value() const {
    const char c = peek(0);
    if (c == ',') refuse_at(column(), fmt::format("it has a comma; {}", decimal_hint));
    if (c == '=') refuse_at(column(), "it has an '='; give the right-hand side alone");
    if (c == ')') refuse_at(column(), "this ')' has no '('");
    if (letter_in(rest()) > 0 || is_digit(c) || c == '(') {
      refuse_at(column(), "an operator is missing, as the * in 2*x");
    }
    if (c == '%') refuse_at(column(), "there is no %; write mod(a, b)");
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
    end_of_token_ = position_ + length;
    const std::size_t next =
        std::min(text_.find_first_not_of(" \t\r\n", end_of_token_), text_.size());
    for (; position_ < next; ++position_) column_ += continues_character(text_[position_]) ? 0 : 1;
  }

  [[nodiscard]] std::size_t run_of(bool (*belongs)(char), std::size_t from) const {
    while (belongs(peek(from))) ++from;
    return from;
  }
  [[nodiscard]] char peek(std::size_t ahead) const {
    return position_ + ahead < text_.size() ? text_[position_ + ahead] : '\0';
  }
  [[nodiscard]] bool at_end() const { return position_ == text_.size(); }
  [[nodiscard]] std::size_t column() const { return column_; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(position_); }

  std::string_view text_;
  std::size_t position_ = 0, end_of_token_ = 0, column_ = 1, depth_ = 0;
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
  return !word.empty() && name_in(word) == word.size();
}

std::vector<std::string> names_in(std::string_view text) {
  std::vector<std::string> names;
  while (!text.empty()) {
    std::size_t length = name_in(text);
    if (length > 0) names.emplace_back(text.substr(0, length));
    // The e of 1e5 is no name.
    if (is_digit(text[0])) length = 1 + name_in(text.substr(1));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return names;
}

std::string_view start_of(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && continues_character(text[bytes])) --bytes;
  return text.substr(0, bytes);
}

void refuse_at(std::size_t column, std::string_view cause) {
  throw InputError(fmt::format("at column {}: {}", column, cause));
}

void refuse_name(const Node& name, std::span<const std::string> known) {
  if (name.name == "e")
    refuse_at(name.column, "\"e\" is not a known name; write exp(1), or exp(a)");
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
            fmt::format(
                "{} takes {}{} argument{}, not {}{}{}", call.name,
                least < most ? fmt::format("{} or ", least) : "", most, most > 1 ? "s" : "", count,
                count > most && call.has_doubtful_comma ? fmt::format("; {}", decimal_hint) : "",
                usage_hint(call.name)));
}

const Function& function_of(const Node& call, std::span<const std::string_view> others) {
  if (const Function* function = function_named(call.name)) {
    if (!function->folds) require_operands(call, function->arity, function->arity);
    return *function;
  }
  std::vector<std::string> known(others.begin(), others.end());
  if (const auto advice = advice_for(call.name)) {
    refuse_at(call.column, fmt::format("there is no function {}; {}", call.name, *advice));
  }
  for (const Function& function : functions()) {
    if (is_name(function.name)) known.emplace_back(function.name);
  }
  for (const Spelling& other : other_spellings()) known.emplace_back(other.name);
  const auto nearest = call.name.size() > 1 ? nearest_spelling(call.name, known) : std::nullopt;
  refuse_at(call.column, fmt::format("\"{:.64}\" is not a known function; {}", call.name,
                                     nearest ? fmt::format("did you mean \"{}\"?", *nearest)
                                             : "a product needs its *, as in a*(b + c)"));
}

}  // namespace apint::formulas
