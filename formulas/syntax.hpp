#pragma once

/// The one grammar of formulas, from the loosest binding to the tightest:
///
///     choice     = either ["?" choice ":" choice]
///     either     = both {"||" both}
///     both       = comparison {"&&" comparison}
///     comparison = sum {("<" | "<=" | ">" | ">=") sum} | sum ("==" | "!=") sum
///     sum        = product {("+" | "-") product}
///     product    = signed {("*" | "/") signed}
///     signed     = ("+" | "-") signed | primary [("^" | "**") signed]
///     primary    = number | name | name "(" choice {"," choice} ")" | "(" choice ")"

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "formulas/functions.hpp"

namespace apint::formulas {

inline constexpr std::size_t longest_formula = 100'000;
inline constexpr std::size_t deepest_nesting = 200;

struct Node {
  enum class Kind { number, name, call };

  Kind kind = Kind::number;
  /// In characters, counted from 1.
  std::size_t column = 1;
  double number = 0;
  /// An operator is a call too, named as in functions().
  std::string name{};
  std::vector<std::size_t> operands{};
  /// The bytes of the text that it stands for.
  std::size_t begin = 0, end = 0;
  /// One of a call's commas stands between digits, and may be meant as a decimal point.
  bool has_doubtful_comma = false;
};

/// A node comes after its operands, and the last is the whole formula.
using Syntax = std::vector<Node>;

/// Throws InputError, as do all functions that refuse a formula.
Syntax parse(std::string_view text);

/// True if a formula would read the word as one name.
bool is_name(std::string_view word);

/// All that looks like a name in a text, which need not be a formula.
std::vector<std::string> names_in(std::string_view text);

/// The longest start of UTF-8 text that has at most so many bytes.
std::string_view start_of(std::string_view text, std::size_t bytes);

[[noreturn]] void refuse_at(std::size_t column, std::string_view cause);

/// `known` is what could have been meant.
[[noreturn]] void refuse_name(const Node& name, std::span<const std::string> known);

void require_operands(const Node& call, std::size_t least, std::size_t most);

/// The function that a call names, if it takes that many operands. `others` are the functions
/// that the caller deals with itself.
const Function& function_of(const Node& call, std::span<const std::string_view> others = {});

}  // namespace apint::formulas
