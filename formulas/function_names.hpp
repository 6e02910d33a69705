#pragma once

/// The names by which other tools know our functions, and how to write what we lack.

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace apint::formulas {

struct Spelling {
  std::string_view name;
  /// Our own name for it, or for what it is the reciprocal of.
  std::string_view function;
  /// 0 leaves the count of arguments to that function.
  std::size_t arity = 0;
  bool is_reciprocal = false;
};

std::span<const Spelling> other_spellings();

/// Any other name stands for itself.
Spelling spelling_of(std::string_view name);

/// The end of a message about a function's arguments, such as "; write atan2(y, x)". Empty for an
/// unknown function.
std::string usage_hint(std::string_view name);

/// What to write in place of a function that other tools have.
std::optional<std::string_view> advice_for(std::string_view name);

/// True for the functions that take a complex value to a real one.
bool gives_real_value(std::string_view name);

}  // namespace apint::formulas
