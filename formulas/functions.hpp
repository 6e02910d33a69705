#pragma once

/// The functions and operators of formulas, on real numbers.

#include <cstddef>
#include <span>
#include <string_view>

namespace apint::formulas {

struct Function {
  std::string_view name;
  std::size_t arity;
  /// If so, more arguments are taken in turn: f(a, b, c) = f(f(a, b), c), and f(a) = a.
  bool folds;
  /// Arguments beyond the arity are ignored.
  double (*at)(double a, double b, double c);
  void (*on)(std::size_t count, const double* a, const double* b, const double* c, double* out);
};

/// An operator goes by its symbol, a minus sign by "-", and the choice by "?".
std::span<const Function> functions();

/// Null if there is none.
const Function* function_named(std::string_view name);

}  // namespace apint::formulas
