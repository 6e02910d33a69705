#include "formulas/functions.hpp"

#include <array>
#include <cmath>
#include <type_traits>

namespace apint::formulas {
namespace {

template <class F>
constexpr std::size_t arity_of = std::is_invocable_v<F, double>           ? 1
                                 : std::is_invocable_v<F, double, double> ? 2
                                                                          : 3;

template <class F>
double at_point(double a, [[maybe_unused]] double b, [[maybe_unused]] double c) {
  if constexpr (arity_of<F> == 1) {
    return F{}(a);
  } else if constexpr (arity_of<F> == 2) {
    return F{}(a, b);
  } else {
    return F{}(a, b, c);
  }
}

template <class F>
void on_points(std::size_t count, const double* a, const double* b, const double* c, double* out) {
  for (std::size_t j = 0; j < count; ++j) out[j] = at_point<F>(a[j], b[j], c[j]);
}

template <class F>
constexpr Function define(std::string_view name, F /*formula*/, bool folds = false) {
  return {name, arity_of<F>, folds, at_point<F>, on_points<F>};
}

constexpr bool folding = true;

constexpr std::array table{
    define("-", [](double a) { return -a; }),
    define("*", [](double a, double b) { return a * b; }),
    define("/", [](double a, double b) { return a / b; }),
    define("^", [](double a, double b) { return std::pow(a, b); }),
    define("<", [](double a, double b) { return a < b; }),
    define("<=", [](double a, double b) { return a <= b; }),
    define(">", [](double a, double b) { return a > b; }),
    define(">=", [](double a, double b) { return a >= b; }),
    define("==", [](double a, double b) { return a == b; }),
    define("!=", [](double a, double b) { return a != b; }),
    define("&&", [](double a, double b) { return a != 0 && b != 0; }),
    define("||", [](double a, double b) { return a != 0 || b != 0; }),
    define("?", [](double a, double b, double c) { return a != 0 ? b : c; }),
    define(
        "sum", [](double a, double b) { return a + b; }, folding),
    define(
        "min", [](double a, double b) { return b < a ? b : a; }, folding),
    define(
        "max", [](double a, double b) { return a < b ? b : a; }, folding),
    define("sin", [](double a) { return std::sin(a); }),
    define("cos", [](double a) { return std::cos(a); }),
    define("tan", [](double a) { return std::tan(a); }),
    define("asin", [](double a) { return std::asin(a); }),
    define("acos", [](double a) { return std::acos(a); }),
    define("atan", [](double a) { return std::atan(a); }),
    define("atan2", [](double a, double b) { return std::atan2(a, b); }),
    define("sinh", [](double a) { return std::sinh(a); }),
    define("cosh", [](double a) { return std::cosh(a); }),
    define("tanh", [](double a) { return std::tanh(a); }),
    define("sech", [](double a) { return 1 / std::cosh(a); }),
    define("asinh", [](double a) { return std::asinh(a); }),
    define("acosh", [](double a) { return std::acosh(a); }),
    define("atanh", [](double a) { return std::atanh(a); }),
    define("exp", [](double a) { return std::exp(a); }),
    define("log", [](double a) { return std::log(a); }),
    define("ln", [](double a) { return std::log(a); }),
    define("log2", [](double a) { return std::log2(a); }),
    define("log10", [](double a) { return std::log10(a); }),
    define("sqrt", [](double a) { return std::sqrt(a); }),
    define("erf", [](double a) { return std::erf(a); }),
    define("abs", [](double a) { return std::abs(a); }),
    define("sign", [](double a) { return (a > 0 ? 1.0 : 0.0) - (a < 0 ? 1.0 : 0.0); }),
    define("rint", [](double a) { return std::floor(a + 0.5); }),
    define("ceil", [](double a) { return std::ceil(a); }),
    define("floor", [](double a) { return std::floor(a); }),
    define("round", [](double a) { return std::round(a); }),
    define("heaviside", [](double a) { return a > 0   ? 1.0
                                              : a < 0 ? 0.0
                                                      : a + 0.5; }),
    define("mod",
           [](double a, double b) {
             const double rest = std::fmod(a, b);
             return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
           }),
    define("fmod", [](double a, double b) { return std::fmod(a, b); }),
    define("hypot", [](double a, double b) { return std::hypot(a, b); }),
    define("cbrt", [](double a) { return std::cbrt(a); }),
    define("expm1", [](double a) { return std::expm1(a); }),
    define("log1p", [](double a) { return std::log1p(a); }),
    define("erfc", [](double a) { return std::erfc(a); }),
    define("gamma", [](double a) { return std::tgamma(a); })};

}  // namespace

std::span<const Function> functions() {
  return table;
}

const Function* function_named(std::string_view name) {
  for (const Function& function : table) {
    if (function.name == name) return &function;
  }
  return nullptr;
}

}  // namespace apint::formulas
