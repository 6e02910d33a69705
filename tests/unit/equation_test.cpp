#include "apint/equation.hpp"

#include <cmath>

#include "apint/check.hpp"
#include "libcore/fields.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

using Profile = std::function<double(double x, double y)>;

std::vector<double> scalar_on_grid(const Problem& problem, const Profile& profile) {
  std::vector<double> values;
  for (const double y : problem.axes.size() == 2 ? problem.axes[1].points : std::vector{0.0}) {
    for (const double x : problem.axes[0].points) values.push_back(profile(x, y));
  }
  return values;
}

/// How far the nonlinear term of the field u is from `expected`.
double error_of_term(const Problem& problem, const Profile& u, const Profile& expected) {
  State term(problem.modes());
  problem.nonlinear(state_of(problem, scalar_on_grid(problem, u)), term);
  return relative_distance(fields_of(problem, term), scalar_on_grid(problem, expected));
}

/// u_t + (u_x + 2 u_y)/ε = u²
PeriodicEquation advected_square(std::size_t n, std::size_t dimensions) {
  return {.fields = {"u"},
          .grid_points = n,
          .lengths = std::vector(dimensions, 2 * std::numbers::pi),
          .linear = [](Wavevector k) -> Matrix { return {{k.dx() + 2.0 * k.dy()}}; },
          .products = pointwise([](double u) { return std::array{u * u}; }),
          .degree = 2};
}

TEST_CASE("products of the highest waves are free of aliasing, on odd and even grids") {
  for (const std::size_t dimensions : {1, 2}) {
    for (std::size_t n = 3; n <= 35; ++n) {
      CAPTURE(dimensions, n);
      const double k = std::floor(static_cast<double>(n - 1) / 2);
      const Profile wave = [k](double x, double y) { return std::cos(k * (x - y) + 1); };
      PeriodicEquation equation = advected_square(n, dimensions);
      CHECK(error_of_term(make_problem(equation), wave, [](double, double) { return 0.5; }) <
            1e-12);

      equation.products = pointwise([](double u) { return std::array{u * u * u + u * u}; });
      equation.degree = 0;
      equation.alias_free_degree = 3;
      CHECK(error_of_term(make_problem(equation), wave,
                          [&](double x, double y) { return 0.75 * wave(x, y) + 0.5; }) < 1e-12);
    }
  }
}

TEST_CASE("the Nyquist mode is dropped") {
  const Problem problem = make_problem(advected_square(8, 2));
  const Profile kept = [](double x, double y) { return std::sin(3 * x - 3 * y); };
  const std::vector<double> values = scalar_on_grid(problem, [&](double x, double y) {
    return kept(x, y) + std::cos(4 * x + y) + std::cos(4 * y);
  });
  CHECK(relative_distance(fields_of(problem, state_of(problem, values)),
                          scalar_on_grid(problem, kept)) < 1e-13);
}

TEST_CASE("symbols act on a rectangle as their operators do") {
  PeriodicEquation equation = advected_square(12, 2);
  equation.lengths = {4 * std::numbers::pi, std::numbers::pi};
  equation.inputs = [](Wavevector k) -> Matrix { return {{k.dy()}, {1 / (1 + k.squared())}}; };
  equation.products = pointwise([](double a, double b) { return std::array{a * b}; });
  equation.outputs = [](Wavevector k) -> Matrix { return {{k.dx()}}; };
  const Problem problem = make_problem(equation);
  CHECK(check_problem(problem).empty());

  const Profile wave = [](double x, double y) { return std::sin(x / 2 - 2 * y); };
  CHECK(error_of_term(problem, wave,
                      [](double x, double y) { return -std::cos(x - 4 * y) / 5.25; }) < 1e-13);

  State u = state_of(problem, scalar_on_grid(problem, wave));
  for (std::size_t j = 0; j < u.size(); ++j) u[j] *= std::polar(1.0, -problem.frequencies[j]);
  const Profile moved = [&](double x, double y) { return wave(x - 1, y - 2); };
  CHECK(relative_distance(fields_of(problem, u), scalar_on_grid(problem, moved)) < 1e-13);
}

TEST_CASE("the frequencies of a rigid rotation are 0 and its angular speed") {
  const Problem problem = make_problem(
      OdeEquation{.fields = {"a", "b", "c"},
                  .linear = {{0, -2, 3}, {2, 0, -6}, {-3, 6, 0}},
                  .nonlinear = [](auto y, auto out) { out[0] = out[1] = out[2] = y[0] * y[2]; },
                  .degree = 2});
  CHECK(problem.frequencies[0] == Approx(-7).epsilon(1e-14));
  CHECK(problem.frequencies[1] == 0);
  CHECK(problem.frequencies[2] == Approx(7).epsilon(1e-14));
  CHECK(check_problem(problem).empty());
}

TEST_CASE("an equation that does not fit the method is refused") {
  const auto expect = [](const char* words, const std::function<void(PeriodicEquation&)>& spoil) {
    PeriodicEquation equation = advected_square(8, 1);
    spoil(equation);
    CHECK_THROWS_AS(make_problem(equation), std::invalid_argument);
    CHECK_THROWS_WITH(make_problem(equation), contains(words));
  };
  expect("at k = (1, 0), the matrix 'linear' is not skew-Hermitian",
         [](auto& e) { e.linear = [](Wavevector k) -> Matrix { return {{k.squared()}}; }; });
  expect("'linear' does not keep fields real",
         [](auto& e) { e.linear = [](Wavevector k) -> Matrix { return {{k.x * k.dx()}}; }; });
  expect("'outputs' does not keep fields real",
         [](auto& e) { e.outputs = [](Wavevector k) -> Matrix { return {{k.x}}; }; });
  expect("at k = (0, 0), the matrix 'inputs' is not finite",
         [](auto& e) { e.inputs = [](Wavevector k) -> Matrix { return {{1 / k.squared()}}; }; });
  expect("1 rows of 1 entries", [](auto& e) {
    e.inputs = [](Wavevector) -> Matrix { return {{1, 1}}; };
  });
  expect("even in k", [](auto& e) { e.damping = [](Wavevector k) { return -k.x; }; });
  expect("one argument for each field", [](auto& e) { e.fields = {"u", "v"}; });
  expect("lacks 'linear'", [](auto& e) { e.linear = nullptr; });
  expect("lacks 'products'", [](auto& e) { e.products = {}; });
  expect("'grid_points'", [](auto& e) { e.grid_points = 0; });
  expect("'lengths'", [](auto& e) { e.lengths = {1, 1, 1}; });

  OdeEquation ode{
      .fields = {"q", "p"}, .linear = {{0, -1}, {4, 0}}, .nonlinear = [](auto, auto) {}};
  CHECK_THROWS_WITH(make_problem(ode), contains("not skew-Hermitian"));
  ode.linear = {{Complex(0, 1), 0}, {0, 0}};
  CHECK_THROWS_WITH(make_problem(ode), contains("must be real"));
}

}  // namespace
}  // namespace apint
