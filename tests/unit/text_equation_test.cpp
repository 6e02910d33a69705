#include "formulas/text_equation.hpp"

#include <cmath>
#include <random>

#include "apint/check.hpp"
#include "apint/parareal.hpp"
#include "tests/support/builtin_texts.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

using Formulas = Typed::Formulas;
using std::numbers::pi;

std::vector<double> rough_values(const Problem& problem) {
  std::mt19937 random(5);
  std::vector<double> values(problem.fields.size() * problem.points());
  for (double& value : values) value = std::uniform_real_distribution(-0.3, 0.3)(random);
  return values;
}

/// How far apart one solver takes the same fields in two problems.
double disagreement(const Problem& a, const Problem& b, const SolverSpec& spec, double length) {
  const auto end = [&](const Problem& problem) {
    return fields_of(problem, solve(problem, spec, state_of(problem, rough_values(a)), length));
  };
  return relative_distance(end(a), end(b));
}

/// How far the whole right-hand side at the time t is from `expected`.
double error_of_slope(const EquationText& text, const Formulas& fields, const Formulas& expected,
                      double t = 0) {
  const Typed typed(text);
  return typed.error(typed.slope(fields, t), expected);
}

EquationText on_line(std::vector<NamedFormula> equations, std::size_t n = 48) {
  return {.domain = {whole_turn}, .grid_points = n, .equations = std::move(equations)};
}

TEST_CASE("the built-in problems, typed as text, agree with them to rounding") {
  const std::string type = GENERATE("rsw1d", "rsw2d", "kdv", "nls", "swinging-spring");
  const std::size_t n = GENERATE(9, 16);
  CAPTURE(type, n);
  const auto [builtin, text] = twins_of(type, n, 0.05);
  const Problem typed = TextEquation(text).problem();
  CHECK(check_problem(typed).empty());
  CHECK(typed.degree == builtin.degree);
  for (const char* method : {"strang", "etdrk4", "oifs"}) {
    CHECK(disagreement(typed, builtin, {.method = method_named(method), .step = 0.005}, 0.05) <
          1e-12);
  }
  for (const Evaluation evaluation : {Evaluation::quadrature, Evaluation::triads}) {
    if (evaluation == Evaluation::triads && type == "nls") continue;
    const Averaging averaging{.window = 0.3, .samples = 20, .evaluation = evaluation};
    CHECK(disagreement(typed, builtin,
                       {.method = method_named("hmm"), .step = 0.05, .averaging = averaging},
                       0.1) < 1e-12);
  }
}

TEST_CASE("advection takes as few transforms as the forms derived by hand") {
  const auto transforms = [](const std::string& type) {
    return TextEquation(twins_of(type, 16, 1).text).transforms();
  };
  CHECK(transforms("rsw1d") == 6);
  CHECK(transforms("rsw2d") == 9);
  CHECK(transforms("kdv") == 2);
  CHECK(transforms("nls") == 4);
}

TEST_CASE("each kind of term has the value that calculus gives it") {
  const auto [term, expected] = GENERATE(table<std::string, std::string>({
      {"u*(1 - u)", "(2 + sin(x))*(-1 - sin(x))"},
      {"u^2*dx(u)", "(2 + sin(x))^2*cos(x)"},
      {"dx(u^3, 2)", "6*(2 + sin(x))*cos(x)^2 - 3*(2 + sin(x))^2*sin(x)"},
      {"dx(u*dx(u))", "cos(x)^2 - (2 + sin(x))*sin(x)"},
      {"dx(log(u))", "cos(x)/(2 + sin(x))"},
      {"sin(u) + 1/u", "sin(2 + sin(x)) + 1/(2 + sin(x))"},
      {"dx(u + nonlinear(u*(u - 1)))", "2*(2 + sin(x))*cos(x)"},
      {"u^1.5", "(2 + sin(x))^1.5"},
      {"(1 + cos(x)/2)*dx(u,2)", "-(1 + cos(x)/2)*sin(x)"},
      {"dx(cos(2*x))*u", "-2*sin(2*x)*(2 + sin(x))"},
      {"3 + cos(x - 2*t) + t*u", "3 + cos(x - 1) + 1 + sin(x)/2"},
      {"exp(sin(x)*t)", "exp(sin(x)/2)"},
      {"u*dx(x + u) + dx(x^3, 3)", "(2 + sin(x))*(1 + cos(x)) + 6"},
      {"dx(sqrt(2 + sin(x)) + t*x)", "cos(x)/sqrt(8 + 4*sin(x)) + 1/2"},
      {"inv_lap(u)", "-sin(x)"},
      {"u - mean(u)", "sin(x)"},
      {"u*mean(u^2)", "4.5*(2 + sin(x))"},
      {"integral(u)*dx(u)", "4*pi*cos(x)"},
      {"u*inv_lap(u^2)", "(2 + sin(x))*(-4*sin(x) + cos(2*x)/8)"},
      {"fourier(1/(1 + kx^2), u*dx(u))", "cos(x) + sin(2*x)/10"},
      {"fourier(-i*sign(kx), u)", "-cos(x)"},
      {"fourier(exp(i*kx/2), u)", "2 + sin(x + 1/2)"},
      {"u > 0 ? u^2 : 0", "(2 + sin(x))^2"},
  }));
  CAPTURE(term);
  CHECK(error_of_slope(on_line({{"u", term}}, 64), {{"u", "2 + sin(x)"}}, {{"u", expected}}, 0.5) <
        1e-11);
}

TEST_CASE("the derivative of a given function needs no period") {
  const std::string f = GENERATE("sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "sech", "exp",
                                 "log", "ln", "erf", "1/", "y*");
  CAPTURE(f);
  const Typed typed({.domain = {{0, 1}, {0, 1}}, .grid_points = 4, .equations = {{"u", "0"}}});
  const auto at = [&f](const std::string& x) {
    return x + "*" + f + "(0.3 + " + x + "^2/2 + y/3)";
  };
  const std::string quotient = "(" + at("(x + 1e-6)") + " - " + at("(x - 1e-6)") + ")/2e-6";
  CHECK(relative_distance(typed.values({{"u", "dx(" + at("x") + ")"}}),
                          typed.values({{"u", quotient}})) < 1e-8);
}

TEST_CASE("a rectangle may lie anywhere, and have sides of any length") {
  const EquationText text{
      .domain = {{-1, 1}, {2, 6}},
      .grid_points = 12,
      .definitions = {{"psi", "inv_lap(w)"}},
      .equations = {{"w", "dy(psi)*dx(w) - dx(psi)*dy(w) + cos(pi*y/2)*w + w*lap(w^2)"}}};
  // ψ = −sin(πx)/π² − 4 cos(πy/2)/π²
  const std::string w = "(sin(pi*x) + cos(pi*y/2))";
  const std::string lap_of_square =
      "(2*pi^2*cos(2*pi*x) - pi^2/2*cos(pi*y) - 5*pi^2/2*sin(pi*x)*cos(pi*y/2))";
  CHECK(error_of_slope(text, {{"w", w}},
                       {{"w", "1.5*cos(pi*x)*sin(pi*y/2) + (cos(pi*y/2) + " + lap_of_square + ")*" +
                                  w}}) < 1e-13);
}

TEST_CASE("a polynomial of any degree is free of aliasing") {
  // Of cos(7x)^p, only the mean and the wave 7 fit on 16 points.
  const auto [power, kept] = GENERATE(table<std::string, std::string>(
      {{"2", "1/2"}, {"3", "3/4*cos(7*x)"}, {"4", "3/8"}, {"7", "35/64*cos(7*x)"}}));
  CHECK(error_of_slope(on_line({{"u", "u^" + power}}, 16), {{"u", "cos(7*x)"}}, {{"u", kept}}) <
        1e-13);
}

TEST_CASE("complex fields follow complex arithmetic") {
  EquationText text = on_line({{"a", "(1 + 2*i)*dx(a,2) + conj(a)*n + exp(i*(x - t))/a + a^3"},
                               {"n", "dx(abs2(a + 1)) + im(a) + re(i*dx(a))"}});
  text.complex = {"a"};
  CHECK(Typed(text).problem.fields == std::vector<std::string>{"a_re", "a_im", "n"});
  CHECK(
      error_of_slope(text, {{"a", "cos(x) + i*sin(x)"}, {"n", "2"}},
                     {{"a",
                       "cos(x) + 2*sin(x) + cos(1) + cos(3*x) - i*(3*sin(x) + 2*cos(x) + sin(1)) + "
                       "i*sin(3*x)"},
                      {"n", "-sin(x) - cos(x)"}},
                     1) < 1e-13);
}

TEST_CASE("every method keeps its order with forcing") {
  // The solution is u = sin(x − t) + cos(3t).
  EquationText text = on_line({{"u", "-dx(u,3) - u*dx(u) + f"}}, 6);
  text.definitions = {{"f", "(sin(x - t) + cos(3*t) - 2)*cos(x - t) - 3*sin(3*t)"}};
  const Typed typed(text);
  REQUIRE(typed.equation.depends_on_time());
  for (const Integrator& method : builtin_methods()) {
    if (method.averages_forward) continue;
    const auto error = [&](double step) {
      const Solver solver(typed.problem, {.method = method, .step = step});
      State u = typed.state({{"u", "sin(x) + 1"}});
      for (const int slice : {0, 1}) solver.propagator(0.5)(u, slice);
      return typed.error(u, {{"u", "sin(x - 1) + cos(3)"}});
    };
    CAPTURE(method.name);
    if (method.adaptive) {
      CHECK(error(0.5) < 1e-8);
    } else {
      CHECK(std::log2(error(1.0 / 64) / error(1.0 / 128)) == Approx(method.order).margin(0.2));
    }
  }
}

TEST_CASE("the average keeps a resonant forcing, and drops one that is not") {
  const Typed typed({.parameters = {{"epsilon", 1e-3}},
                     .equations = {{"z", "i*z/epsilon + exp(i*t/epsilon) + exp(-2*i*t/epsilon)"}},
                     .complex = {"z"}});
  const Averaging averaging{
      .window = 0.25, .samples = std::lround(default_samples(fastest_rate(typed.problem), 0.25))};
  const State z =
      solve(typed.problem, {.method = method_named("hmm"), .step = 0.25, .averaging = averaging},
            typed.state({}), 1);
  CHECK(typed.error(z, {{"z", "exp(i/epsilon)"}}) < 1e-6);
}

TEST_CASE("triads give the quadrature's average, whatever N holds beside plain products") {
  const std::string term = GENERATE("dx((h - 0.2*cos(4*x))*u)", "h*u + sin(2*x) + 1", "cos(x)*h*u",
                                    "h*u - v", "nonlinear(u)", "0");
  const std::size_t dimensions = GENERATE(1, 2);
  CAPTURE(term, dimensions);
  // The mean of w drifts with that of h, so the linear part is defective.
  const TextEquation equation({.domain = std::vector<Interval>(dimensions, {-pi, pi}),
                               .grid_points = dimensions == 1 ? 16U : 6U,
                               .parameters = {{"epsilon", 0.05}},
                               .equations = {{"u", "(v - dx(h))/epsilon - u*dx(u) + lap(u)/100"},
                                             {"v", "-u/epsilon - u*dx(v)"},
                                             {"h", "-dx(u)/epsilon - " + term},
                                             {"w", "h"}}});
  REQUIRE(equation.allows_triads());
  const Problem problem = equation.problem();
  const auto end = [&](Evaluation evaluation) {
    const SolverSpec spec{
        .method = method_named("hmm"),
        .step = 0.1,
        .averaging = Averaging{.window = 0.3, .samples = 30, .evaluation = evaluation}};
    return fields_of(problem, solve(problem, spec, state_of(problem, rough_values(problem)), 0.2));
  };
  CHECK(relative_distance(end(Evaluation::triads), end(Evaluation::quadrature)) < 1e-12);
}

TEST_CASE("lanes give what one state at a time gives, each slice at its own time") {
  const EquationText text =
      GENERATE(on_line({{"u", "v"}, {"v", "dx(u,2) - sin(u) + cos(x - 3*t)*u"}}, 40),
               on_line({{"u", "v"}, {"v", "dx(u,2) - dx(u^3) + cos(t)"}}, 64),
               EquationText{.equations = {{"x", "v"}, {"v", "-x/sqrt(1 + x^2) + cos(3*t)"}}});
  const Problem problem = TextEquation(text).problem();
  const Solver solver(problem, {.method = method_named("etdrk4"), .step = 0.05, .lanes = true});
  REQUIRE(solver.width() > 1);
  const State start = state_of(problem, rough_values(problem));
  std::vector<State> states(3, start);
  const std::vector<Crossing> batch{{states[0], 0, 0}, {states[1], 1, 0.5}, {states[2], 2, 1}};
  solver.slice_solver(0.5).advance(batch, 1);
  for (int slice = 0; slice < 3; ++slice) {
    State alone = start;
    solver.propagator(0.5)(alone, slice);
    CHECK(relative_distance(parts_of(states[slice]), parts_of(alone)) < 1e-12);
  }
}

TEST_CASE("Kuramoto-Sivashinsky has the values of Kassam and Trefethen's case") {
  const Typed typed({.domain = {{0, 32 * pi}},
                     .grid_points = 511,
                     .equations = {{"u", "-u*dx(u) - dx(u,2) - dx(u,4)"}}});
  // As stored in github.com/maziarraissi/DeepHPMs.
  const auto u = fields_of(
      typed.problem, typed.solved({{"u", "cos(x/16)*(1 + sin(x/16))"}}, "krogstad", 0.005, 30));
  CHECK(u[64] == Approx(0.539881323587).epsilon(0).margin(1e-9));
  CHECK(u[128] == Approx(-0.077629672535).epsilon(0).margin(1e-9));
  CHECK(u[256] == Approx(-0.309614239292).epsilon(0).margin(1e-9));
}

TEST_CASE("parareal on FitzHugh-Nagumo has the updates of Pentland and others") {
  const Typed typed({.equations = {{"x", "3*(x - x^3/3 + y)"}, {"y", "-(x - 0.2 + 0.2*y)/3"}}});
  const Solver coarse(typed.problem, {.method = method_named("midpoint"), .step = 0.25});
  const Solver fine(typed.problem, {.method = method_named("rk4"), .step = 0.00025});
  const auto change = [&](ConstModes a, ConstModes b) {
    const auto p = fields_of(typed.problem, a);
    const auto q = fields_of(typed.problem, b);
    return worse(std::abs(p[0] - q[0]), std::abs(p[1] - q[1]));
  };
  const PararealResult result = parareal(
      MPI_COMM_SELF, typed.state({{"x", "-1"}, {"y", "1"}}), coarse.propagator(1),
      fine.propagator(1), {.slices = 40, .iterations = 20, .tolerance = 1e-6, .distance = change});
  // From github.com/kpentland/GParareal.
  const std::vector published{0.96717210, 0.14294917, 0.084828504, 0.038911842};
  REQUIRE(result.iterations == 11);
  for (std::size_t k = 0; k < published.size(); ++k) {
    CHECK(result.updates[k] == Approx(published[k]).epsilon(1e-7));
  }
}

TEST_CASE("published equations keep their exact solutions") {
  struct Case {
    EquationText text;
    /// Formulas in the time T.
    Formulas solution;
  };
  const Interval wide{-60, 60};
  const std::map<std::string, Case> cases{
      {"Burgers",
       {on_line({{"u", "-u*dx(u) + dx(u,2)/2"}}), {{"u", "sin(x)/(3*exp(T/2) + cos(x))"}}}},
      {"BBM",
       {{.domain = {wide},
         .grid_points = 256,
         .equations = {{"u", "-fourier(1/(1 + kx^2), dx(u) + u*dx(u))"}}},
        {{"u", "sech((x - 4*T/3)/4)^2"}}}},
      {"sine-Gordon",
       {{.domain = {{-40, 40}},
         .grid_points = 640,
         .definitions = {{"q", "0.75*sech(0.6*x)"}},
         .equations = {{"u", "v"}, {"v", "dx(u,2) - sin(u)"}}},
        {{"u", "4*atan(q*sin(0.8*T))"}, {"v", "3.2*q*cos(0.8*T)/(1 + (q*sin(0.8*T))^2)"}}}},
      {"Ginzburg-Landau",
       {{.domain = {{0, 4 * pi}},
         .grid_points = 16,
         .equations = {{"A", "A + (1 + 2*i)*dx(A,2) - (1 - i)*abs2(A)*A"}},
         .complex = {"A"}},
        {{"A", "sqrt(3/4)*exp(i*(x/2 + T/4))"}}}},
      {"Schroedinger in a trap",
       {{.domain = {{-10, 10}},
         .grid_points = 64,
         .equations = {{"psi", "i*(dx(psi,2) - x^2*psi)/2"}},
         .complex = {"psi"}},
        {{"psi", "exp(-x^2/2)*(exp(-i*T/2) + x*exp(-3*i*T/2))"}}}},
      {"Taylor-Green",
       {{.domain = {whole_turn, whole_turn},
         .grid_points = 8,
         .definitions = {{"a", "u*dx(u) + v*dy(u)"},
                         {"b", "u*dx(v) + v*dy(v)"},
                         {"p", "-inv_lap(dx(a) + dy(b))"}},
         .equations = {{"u", "-a - dx(p) + lap(u)/10"}, {"v", "-b - dy(p) + lap(v)/10"}}},
        {{"u", "1 + cos(x - T)*sin(y)*exp(-T/5)"}, {"v", "-sin(x - T)*cos(y)*exp(-T/5)"}}}},
      {"Kepler",
       {{.definitions = {{"r", "sqrt(x^2 + y^2)"}},
         .equations = {{"x", "p"}, {"y", "q"}, {"p", "-x/r^3"}, {"q", "-y/r^3"}}},
        {{"x", "cos(T)"}, {"y", "sin(T)"}, {"p", "-sin(T)"}, {"q", "cos(T)"}}}},
      {"logistic", {{.equations = {{"u", "u*(1 - u)"}}}, {{"u", "1/(1 + exp(-T))"}}}}};
  for (auto [name, known] : cases) {
    CAPTURE(name);
    known.text.parameters["T"] = 0;
    const Typed start(known.text);
    known.text.parameters["T"] = 1;
    const State end = start.solved(known.solution, "krogstad", 0.001, 1);
    CHECK(Typed(known.text).error(end, known.solution) < 1e-9);
  }
}

TEST_CASE("diagnostics are computed from the fields and the time") {
  EquationText text = on_line({{"u", "dx(u)"}});
  text.diagnostics = {{"energy", "integral(u^2 + dx(u)^2)/2"},
                      {"range", "max(u) - min(u)"},
                      {"moment", "t*mean(u*sin(x))"}};
  const Typed typed(text);
  const std::vector<double> values = typed.values({{"u", "1 + 3*sin(x)"}});
  const std::vector expected{10 * pi, 6.0, 3.0};
  REQUIRE(typed.problem.diagnostics.size() == expected.size());
  for (std::size_t j = 0; j < expected.size(); ++j) {
    CHECK(typed.problem.diagnostics[j].value(2, values) == Approx(expected[j]).epsilon(1e-13));
  }
}

}  // namespace
}  // namespace apint
