#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "apint/check.hpp"
#include "libcore/symbols.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/text.hpp"

namespace apint {
namespace {

std::size_t couplings_of(const Problem& problem) {
  return symbols_of(problem).value_or(Symbols{}).couplings.size();
}

TEST_CASE("the exact part and N add up to any linear part, also if it is defective or nearly so") {
  std::mt19937 random(1);
  // Few small whole numbers make repeated eigenvalues likely.
  const auto entry = [&] { return random() % 2 == 0 ? 0 : static_cast<int>(random() % 3) - 1; };
  for (int trial = 0; trial < 200; ++trial) {
    const int n = 2 + trial % 5;
    const bool is_ode = trial % 2 == 0;
    const auto field = [is_ode](int j) {
      return fmt::format("cos({} + {})", is_ode ? "0" : "x", j);
    };
    EquationText text{.domain = std::vector(is_ode ? 0 : 1, whole_turn), .grid_points = 3};
    Typed::Formulas fields;
    Typed::Formulas slopes;
    for (int i = 0; i < n; ++i) {
      const std::string name = fmt::format("u{}", i);
      const double nudge = i == n - 1 && trial % 3 == 0 ? std::pow(10.0, -(trial % 16)) : 0;
      std::string row = fmt::format("{}*{{0}}", nudge);
      for (int j = 0; j < n; ++j) {
        row += fmt::format(" + {}*{{{}}}", entry(), j);
        if (!is_ode) row += fmt::format(" + {}*dx({{{}}})", entry(), j);
      }
      text.equations.push_back(
          {name, fmt::format(fmt::runtime(row), "u0", "u1", "u2", "u3", "u4", "u5")});
      fields[name] = field(i);
      slopes[name] = fmt::format(fmt::runtime(row), field(0), field(1), field(2), field(3),
                                 field(4), field(5));
    }
    const Typed typed(text);
    const std::vector<double> found = fields_of(typed.problem, typed.slope(fields, 0));
    const std::vector<double> expected = typed.values(slopes);
    CAPTURE(trial);
    CHECK(std::equal(found.begin(), found.end(), expected.begin(),
                     [](double a, double b) { return std::abs(a - b) < 1e-10; }));
  }
}

TEST_CASE("Klein-Gordon needs no scaling, and a step of any length is exact") {
  const double epsilon = GENERATE(1.0, 1e-2, 1e-6);
  const Typed typed({.domain = {whole_turn},
                     .grid_points = 16,
                     .parameters = {{"epsilon", epsilon}},
                     .definitions = {{"w", "sqrt(10)/epsilon"}},
                     .equations = {{"u", "v"}, {"v", "(dx(u,2) - u)/epsilon^2"}}});
  CHECK(check_problem(typed.problem).empty());
  CHECK(couplings_of(typed.problem) == 0);
  CHECK(max_norm(typed.problem.damping) == 0);
  CHECK(max_norm(typed.problem.frequencies) == Approx(std::sqrt(50)).epsilon(1e-14));
  CHECK(typed.error(typed.solved({{"u", "cos(3*x)"}}, "strang", 1, 1),
                    {{"u", "cos(3*x)*cos(w)"}, {"v", "-w*cos(3*x)*sin(w)"}}) < 1e-13 / epsilon);
}

TEST_CASE("only the defective part goes into N") {
  SECTION("a free particle beside a fast spring") {
    const Typed typed({.equations = {{"x", "y"}, {"y", "0"}, {"p", "q"}, {"q", "-1e6*p"}}});
    CHECK(couplings_of(typed.problem) == 1);
    CHECK(typed.error(typed.solved({{"y", "2"}, {"q", "1"}}, "strang", 3, 3),
                      {{"x", "6"}, {"y", "2"}, {"p", "sin(3000)/1000"}, {"q", "cos(3000)"}}) <
          1e-12);
  }
  SECTION("the mean of a wave") {
    const Typed typed(
        {.domain = {whole_turn}, .grid_points = 32, .equations = {{"u", "v"}, {"v", "lap(u)"}}});
    CHECK(couplings_of(typed.problem) == 1);
    CHECK(typed.error(typed.solved({{"v", "1 + cos(9*x)"}}, "strang", 2, 2),
                      {{"u", "2 + cos(9*x)*sin(18)/9"}, {"v", "1 + cos(9*x)*cos(18)"}}) < 1e-13);
  }
  SECTION("a spring at and near critical damping") {
    const double gap = GENERATE(0.0, 1e-15, -1e-15, 1e-12, -1e-12);
    const Typed typed(
        {.parameters = {{"gap", gap}}, .equations = {{"x", "v"}, {"v", "-x - (2 + gap)*v"}}});
    CHECK(typed.error(typed.solved({{"x", "1"}}, "krogstad", 0.01, 1),
                      {{"x", "2/exp(1)"}, {"v", "-1/exp(1)"}}) < 1e-9);
  }
}

TEST_CASE("fields grow and decay at rates of their own") {
  const Typed typed({.domain = {whole_turn},
                     .grid_points = 16,
                     .equations = {{"a", "2*a + dx(a,2)"}, {"b", "a + 3*dx(b,2)"}}});
  CHECK(check_problem(typed.problem).empty());
  CHECK(typed.error(typed.solved({{"a", "cos(x)"}}, "strang", 1, 1),
                    {{"a", "exp(1)*cos(x)"}, {"b", "(exp(1) - exp(-3))/4*cos(x)"}}) < 1e-14);
}

TEST_CASE("stiff viscosity on one field does not limit the step") {
  // At the wavenumber 20 the second viscosity damps critically.
  const std::string viscosity = GENERATE("dx(u,2)", "10*dx(u,2)", "-0.01*dx(u,4)");
  const std::string rotation = GENERATE("0", "1");
  CAPTURE(viscosity, rotation);
  const Typed typed({.domain = {whole_turn},
                     .grid_points = 128,
                     .parameters = {{"epsilon", 0.01}},
                     .definitions = {{"f", rotation}},
                     .equations = {{"u", "(f*v - dx(h))/epsilon - u*dx(u) + " + viscosity},
                                   {"v", "-f*u/epsilon - u*dx(v)"},
                                   {"h", "-dx(u)/epsilon - dx(h*u)"}}});
  const Typed::Formulas initial{{"h", "0.1*exp(cos(x))"}, {"v", "0.1*sin(2*x)"}};
  const auto exact = fields_of(typed.problem, typed.solved(initial, "krogstad", 5e-4, 2));
  const auto error = [&](const SolverSpec& spec) {
    return relative_distance(
        fields_of(typed.problem, solve(typed.problem, spec, typed.state(initial), 2)), exact);
  };
  CHECK(error({.method = method_named("hmm"),
               .step = 0.25,
               .averaging = Averaging{.window = 0.5, .samples = 300}}) < 0.02);
  CHECK(error({.method = method_named("etdrk4"), .step = 0.01}) < 0.02);
}

TEST_CASE("an ODE may have 1,000 unknowns") {
  // Ten chains of 50 masses between walls, each in the third of its modes.
  constexpr int masses = 50;
  const double k = 3 * std::numbers::pi / (masses + 1);
  EquationText text;
  std::vector<double> start;
  for (int chain = 0; chain < 10; ++chain) {
    const auto q = [chain](int j) {
      return j < 1 || j > masses ? "0" : fmt::format("q{}_{}", chain, j);
    };
    for (int j = 1; j <= masses; ++j) {
      text.equations.push_back({q(j), "p" + q(j)});
      text.equations.push_back(
          {"p" + q(j), fmt::format("{} - 2*{} + {}", q(j - 1), q(j), q(j + 1))});
      start.insert(start.end(), {std::sin(k * j), 0});
    }
  }
  const Problem problem = TextEquation(text).problem();
  const auto end = fields_of(problem, solve(problem, {.method = method_named("strang"), .step = 50},
                                            state_of(problem, start), 50));
  CHECK(end[990] == Approx(start[990] * std::cos(100 * std::sin(k / 2))).epsilon(1e-10));
}

TEST_CASE("C++ has the powers of text") {
  const Typed typed(
      {.domain = {{-1, 1}},
       .grid_points = 16,
       .parameters = {{"epsilon", 0.1}},
       .equations = {{"u", "v"}, {"v", "dx(u,2)/epsilon^2 - v/5 + cos(pi*x)*u*sin(t) - u^2"}}});
  const Problem problem = make_problem(PeriodicEquation{
      .fields = {"u", "v"},
      .grid_points = 16,
      .lengths = {2},
      .inputs = [](Wavevector) -> Matrix {
        return {{1, 0}};
      },
      .products =
          pointwise([](double u, double c, double s) { return std::array{(c * s - u) * u}; }),
      .outputs = [](Wavevector) -> Matrix {
        return {{0}, {1}};
      },
      .general_linear = [](Wavevector k) -> Matrix {
        return {{0, 1}, {-100 * k.squared(), -0.2}};
      },
      .epsilon = 0.1,
      .polynomial_degree = 2,
      .origins = {-1},
      .coefficients = {[](double x, double) { return std::cos(std::numbers::pi * x); }},
      .signals = {[](double t) { return std::sin(t); }}});
  CHECK(check_problem(problem).empty());
  const SolverSpec spec{.method = method_named("etdrk4"), .step = 0.01};
  const auto start = typed.values({{"u", "exp(sin(pi*x))"}});
  const auto end = [&](const Problem& p) {
    return fields_of(p, solve(p, spec, state_of(p, start), 1));
  };
  CHECK(relative_distance(end(problem), end(typed.problem)) < 1e-12);

  // x'' = cos t − x' from rest
  const Problem forced =
      make_problem(OdeEquation{.fields = {"x", "v"},
                               .nonlinear_at =
                                   [](double t, std::span<const double>, std::span<double> out) {
                                     out[0] = 0;
                                     out[1] = std::cos(t);
                                   },
                               .general_linear = {{0, 1}, {0, -1}},
                               .epsilon = 1});
  CHECK(fields_of(forced, solve(forced, spec, State(forced.modes()), 1))[0] ==
        Approx((std::sin(1) - std::cos(1) + std::exp(-1)) / 2).epsilon(1e-9));
}

}  // namespace
}  // namespace apint
