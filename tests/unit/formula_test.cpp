#include "formulas/formula.hpp"

#include <cmath>
#include <numbers>

#include "libcore/errors.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

double at(double x, const std::string& text) {
  Formula formula(text, {{"x", 0}, {"exp", 7}});
  formula.variable("x") = x;
  return formula();
}

TEST_CASE("operators bind as in mathematics") {
  const std::vector<std::pair<std::string, double>> cases{{"-2^2", -4},
                                                          {"2^3^2", 512},
                                                          {"2^-1*4", 2},
                                                          {"2*-3", -6},
                                                          {"+x - -x", 6},
                                                          {"x**2", 9},
                                                          {"2*x**2", 18},
                                                          {"12/x/2", 2},
                                                          {"1 - 2 - x", -4},
                                                          {"1. + .5 + 25e-2", 1.75},
                                                          {"1 || 0 && 0", 1},
                                                          {"x > 5 ? 1 : x > 2 ? 2 : 3", 2},
                                                          {"(x < 1) == 0", 1},
                                                          {"max(1, x, 2)", 3},
                                                          {"min(x^2,4)", 4},
                                                          {"avg(1, 2, x)", 2},
                                                          {"rint(-2.5)", -2},
                                                          {"exp*exp(0)", 7},
                                                          {"cos (\n0)", 1},
                                                          {"sign(-x)", -1},
                                                          {"pi", std::numbers::pi}};
  for (const auto& [text, value] : cases) {
    CAPTURE(text);
    CHECK(at(3, text) == value);
  }
}

TEST_CASE("functions go by the names that other tools give them") {
  const auto [text, same] = GENERATE(table<std::string, std::string>({
      {"pow(x, 2) + power(2, x)", "17"},
      {"mod(-7, x) + 10*fmod(-7, x) + 100*mod(7, -x)", "2 - 10 - 200"},
      {"heaviside(x) + 10*heaviside(0) + 100*Heaviside(-x)", "6"},
      {"where(x > 2,5,6) + maximum(x, 4) + sgn(-x) + round(-2.5)", "5"},
      {"arctan2(x, 4) + arcsin(1/x)", "atan(3/4) + asin(1/3)"},
      {"sec(x) + cot(x)^2 + coth(x)", "1/cos(x) + 1/tan(x)^2 + 1/tanh(x)"},
      {"hypot(x, 4) + cbrt(-8) + gamma(4) + erfc(x) + erf(x)", "10"},
      {"expm1(1e-20) + log1p(1e-20)", "2e-20"},
      {"π", "pi"},
  }));
  CAPTURE(text);
  CHECK(at(3, text) == Approx(at(3, same)).epsilon(1e-14));
}

TEST_CASE("a formula is evaluated in the order it is written") {
  CHECK(at(1e17, "1 + x - x") == 0);
  CHECK(at(1e17, "x - x + 1") == 1);
}

TEST_CASE("a chain of comparisons holds if each link does") {
  for (const double x : {1, 2, 3, 4, 5}) {
    CHECK(at(x, "2 < x < 4") == (x == 3 ? 1 : 0));
    CHECK(at(x, "4 >= x > 2 > 1") == (x == 3 || x == 4 ? 1 : 0));
  }
}

TEST_CASE("a bad formula is refused with its place and the cause") {
  const std::vector<std::pair<std::string, std::string>> cases{
      {" ", "empty"},
      {"2x", "column 2: an operator is missing"},
      {"x(1 - x)", "column 1: \"x\" is not a known function; a product needs its *"},
      {"1 + (x", "column 5: this '(' has no ')'"},
      {"x)", "column 2: this ')' has no '('"},
      {"x ? 1", "column 3: this '?' has no ':'"},
      {"x +", "column 4: expected a number, a name or '(', found the end"},
      {"x=3", "right-hand side"},
      {"0,5*x", "column 2: it has a comma"},
      {"sin(0,5*x)", "sin takes 1 argument, not 2; write decimals with a point"},
      {"max(x, 0,5)", "column 9: a comma between digits"},
      {"x < 1 == 0", "column 7: a chain"},
      {"1e999", "out of range"},
      {"2*Pi", "column 3: \"Pi\" is not a known name; did you mean \"pi\"?"},
      {"coss(x)", "did you mean \"cos\"?"},
      {"sin", "write sin(...)"},
      {"log(x, 2)", "write log(a), or log(a)/log(b)"},
      {"atan(1, x)", "atan2(y, x)"},
      {"pow(x)", "pow takes 2 arguments, not 1; write a^b"},
      {"cos()", "has no argument; write cos(a)"},
      {"clip(x, 0, 1)", "write min(max(a, low), high)"},
      {"heavyside(x)", "did you mean \"heaviside\"?"},
      {"x % 2", "write mod(a, b)"},
      {"π*π*ω", "column 5: \"ω\" is not a known name"},
      {"1 − x", "column 3: expected an operator, found a character that is not printable ASCII"},
      {std::string("1\0+x", 4), "column 2"},
      {std::string(5000, '(') + "x", "nested more than"},
      {std::string(5000, '-') + "x", "nested more than"},
      {std::string(100'001, '1'), "longer than"}};
  for (const auto& [text, words] : cases) {
    CAPTURE(text.substr(0, 40));
    CHECK_THROWS_AS(at(0, text), InputError);
    CHECK_THROWS_WITH(at(0, text), contains(words));
  }
}

}  // namespace
}  // namespace apint
