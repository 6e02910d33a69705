#include "formulas/function_names.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "formulas/functions.hpp"

namespace apint::formulas {
namespace {

constexpr bool reciprocal = true;

constexpr auto spellings = std::to_array<Spelling>({
    {"pow", "^", 2},
    {"power", "^", 2},
    {"where", "?", 3},
    {"ifelse", "?", 3},
    {"if", "?", 3},
    {"avg", "sum"},
    {"minimum", "min"},
    {"maximum", "max"},
    {"fmin", "min", 2},
    {"fmax", "max", 2},
    {"arcsin", "asin"},
    {"arccos", "acos"},
    {"arctan", "atan"},
    {"arctan2", "atan2"},
    {"arcsinh", "asinh"},
    {"arccosh", "acosh"},
    {"arctanh", "atanh"},
    {"sec", "cos", 1, reciprocal},
    {"csc", "sin", 1, reciprocal},
    {"cot", "tan", 1, reciprocal},
    {"csch", "sinh", 1, reciprocal},
    {"coth", "tanh", 1, reciprocal},
    {"sgn", "sign"},
    {"fabs", "abs"},
    {"Abs", "abs"},
    {"Heaviside", "heaviside"},
    {"real", "re"},
    {"Re", "re"},
    {"imag", "im"},
    {"Im", "im"},
    {"conjugate", "conj"},
    {"angle", "arg"},
});

/// Names with blanks between them, and what to say of each.
using Entry = std::array<std::string_view, 2>;

constexpr auto usages = std::to_array<Entry>({
    {"log ln", "log(a), or log(a)/log(b) for the base b"},
    {"atan", "atan(a), or atan2(y, x)"},
    {"atan2", "atan2(y, x)"},
    {"sqrt", "sqrt(a), or a^(1/n)"},
    {"pow power", "a^b, or pow(a, b)"},
    {"where ifelse if", "condition ? a : b"},
    {"heaviside", "heaviside(a), which is 1/2 at 0, or a >= 0"},
    {"round rint", "round(a), or round(100*a)/100 for two decimals"},
    {"dx", "dx(f), or dx(f, n) for the n-th derivative"},
    {"dy", "dy(f), or dy(f, n) for the n-th derivative"},
    {"lap", "lap(f), or lap(lap(f))"},
    {"mean", "mean(f) over the grid, or avg(a, b)"},
    {"integral", "integral(f), which is over the whole domain"},
    {"fourier", "fourier(g, f), as in fourier(abs(kx), u)"},
});

constexpr auto advices = std::to_array<Entry>({
    {"dt ddt d_t", "give u_t a field v of its own, with the equation \"u\": \"v\""},
    {"laplacian laplace Laplacian del2 nabla2", "write lap(f)"},
    {"grad gradient div divergence curl rot diff d D derivative Derivative",
     "the operators are dx, dy, lap, inv_lap and fourier"},
    {"dxx d2x", "write dx(f, 2)"},
    {"dyy d2y", "write dy(f, 2)"},
    {"dxxx", "write dx(f, 3)"},
    {"dxxxx", "write dx(f, 4)"},
    {"dxy dyx", "write dx(dy(f))"},
    {"integrate integ int", "write integral(f)"},
    {"hilbert", "write fourier(-i*sign(kx), f)"},
    {"step unitstep H", "write heaviside(a)"},
    {"clip clamp", "write min(max(a, low), high)"},
    {"relu", "write max(a, 0)"},
    {"square sqr", "write a^2"},
    {"exp2", "write 2^a"},
    {"rem remainder", "write mod(a, b), with the sign of b, or fmod(a, b), with that of a"},
    {"sinc", "write a == 0 ? 1 : sin(a)/a"},
    {"sigmoid logistic", "write 1/(1 + exp(-a))"},
    {"delta dirac DiracDelta", "write a narrow pulse, such as exp(-(a/w)^2)/(w*sqrt(pi))"},
});

std::optional<std::string_view> entry_for(std::string_view name, std::span<const Entry> table) {
  const std::string word = fmt::format(" {} ", name);
  for (const auto& [names, text] : table) {
    if (fmt::format(" {} ", names).find(word) != std::string::npos) return text;
  }
  return std::nullopt;
}

}  // namespace

std::span<const Spelling> other_spellings() {
  return spellings;
}

Spelling spelling_of(std::string_view name) {
  const auto* found = std::ranges::find(spellings, name, &Spelling::name);
  return found == spellings.end() ? Spelling{name, name} : *found;
}

std::string usage_hint(std::string_view name) {
  if (const auto usage = entry_for(name, usages)) return fmt::format("; write {}", *usage);
  const Function* function = function_named(spelling_of(name).function);
  if (function == nullptr) return {};
  return fmt::format("; write {}({})", name, function->arity == 1 ? "a" : "a, b");
}

std::optional<std::string_view> advice_for(std::string_view name) {
  return entry_for(name, advices);
}

bool gives_real_value(std::string_view name) {
  return name == "re" || name == "im" || name == "abs" || name == "abs2" || name == "arg";
}

}  // namespace apint::formulas
