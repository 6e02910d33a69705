#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace apint {
namespace {

EquationText with_right_side(const std::string& formula) {
  return {.domain = {whole_turn},
          .grid_points = 16,
          .parameters = {{"nu", 0.1}},
          .equations = {{"u", formula}}};
}

std::string understood(const EquationText& text) {
  return fmt::format("{}\n", fmt::join(TextEquation(text).describe(), "\n"));
}

TEST_CASE("a bad formula is refused with its place and its cause") {
  const auto [formula, fault] = GENERATE(table<std::string, std::string>({
      {"u + mu*u", "at column 5: \"mu\" is not a known name"},
      {"u_xx", "write dx(u, 2)"},
      {"dt(u)", "give u_t a field v of its own"},
      {"grad(u)", "the operators are dx"},
      {"dx(kx)", "kx and ky belong in g"},
      {"nu(u)", "a product is nu*(...)"},
      {"dy(u)", "dy needs the axis y"},
      {"dx(u, 1.5)", "whole number"},
      {"dx(u, u)", "whole number"},
      {"lap(u, 2)", "at column 1"},
      {"u + 1/0", "at column 6: this is not a finite number"},
      {"i*u", "the field is real"},
      {"kx*u", "kx and ky belong in g"},
      {"fourier(u, u)", "can depend on kx, ky and parameters only"},
      {"fourier(1/kx, u)", "is not finite at (kx, ky) = (0, 0)"},
      {"abs(floor(i*u))", "floor takes real values only"},
  }));
  CHECK_THROWS_WITH(TextEquation(with_right_side(formula)),
                    contains("equations.u: ") && contains(fault));
}

TEST_CASE("all faults of an equation are reported together") {
  EquationText text = with_right_side("a + u");
  text.equations.push_back({"v", "(u"});
  text.definitions = {{"a", "2*b"}, {"b", "a"}, {"unused", "w"}};
  text.diagnostics = {{"size", "u^2"}};
  std::vector<std::string> keys;
  try {
    static_cast<void>(TextEquation(text));
  } catch (const TextError& error) {
    CHECK_THAT(error.what(), contains("a -> b -> a"));
    for (const TextFault& fault : error.faults()) keys.push_back(fault.key.back());
  }
  CHECK(keys == std::vector<std::string>{"b", "v", "unused", "size"});
}

TEST_CASE("a name has one meaning") {
  for (const char* name : {"t", "x", "pi", "nu", "u", "2u", "u v"}) {
    EquationText text = with_right_side("u");
    text.definitions = {{name, "1"}};
    CHECK_THROWS_WITH(TextEquation(text), contains(std::string("definitions.") + name));
  }
}

TEST_CASE("a coefficient that is not finite is refused with the point") {
  CHECK_THROWS_WITH(TextEquation(with_right_side("u/sin(x)")).problem(),
                    contains("not finite at x = 0"));
  CHECK_THROWS_WITH(TextEquation(with_right_side("1e300*dx(u, 32)")).problem(),
                    contains("at k = (2, 0), an operator of the equations is too large"));
}

TEST_CASE("definitions that double at each level cost little, or are refused") {
  const auto nested = [](const char* pattern, int levels) {
    EquationText text = with_right_side(fmt::format("d{}", levels));
    text.definitions = {{"d0", "u"}};
    for (int j = 1; j <= levels; ++j) {
      text.definitions.push_back(
          {fmt::format("d{}", j), fmt::format(fmt::runtime(pattern), j - 1)});
    }
    return text;
  };
  CHECK_THAT(understood(nested("sin(d{0})*cos(d{0})", 100)), contains("2 real transforms"));
  CHECK_THAT(understood(nested("d{0}*d{0}", 100)), contains("2 real transforms"));
  CHECK_THROWS_WITH(TextEquation(nested("d{0} + 1", 300)), contains("nested more than 200 deep"));
  CHECK_THROWS_WITH(TextEquation(nested("dx(d{0})", 40)), contains("at most 32 derivatives"));
}

TEST_CASE("the description tells how the terms were sorted") {
  const std::string text = understood(with_right_side("u*(1 - u) - dx(u,3) + nu*cos(x - t)"));
  CHECK_THAT(text, contains("exactly:\n  u: u - dx(u,3)\n"));
  CHECK_THAT(text, contains("frequencies: 1 to 343"));
  CHECK_THAT(text, contains("N, of degrees 0 to 2, varying in space, varying in time"));
  CHECK_THAT(text, contains("u^2"));
  CHECK_THAT(understood(with_right_side("-u - nonlinear(sin(u) - u)")),
             contains("exactly:\n  u: -u\n") && contains("u: u - sin(u)\n"));
  CHECK_THAT(understood(with_right_side("fourier(abs(kx), u)")),
             contains("u: fourier(abs(kx), u)\n"));
  std::string waves = "0";
  for (int k = 1; k <= 20; ++k) waves += fmt::format(" + sin({}*u)", k);
  CHECK_THAT(understood(with_right_side(waves)), contains("sin(20*u)\n"));
  CHECK_THAT(understood({.equations = {{"x", "y"}, {"y", "1"}}}), contains("1 coupling"));
}

}  // namespace
}  // namespace apint
