#include <cmath>

#include "apint/equation.hpp"
#include "problems/problems.hpp"

namespace apint {
namespace {

/// With the vorticity ζ = ∂x v2 − ∂y v1 and K = |v|²/2,
///
///     N = (ζ v2 − ∂x K,  −ζ v1 − ∂y K,  −∂x(h v1) − ∂y(h v2)).
///
/// This form takes nine real transforms, where v·∇v takes eleven.
Problem make_rsw2d(const Parameters& parameters) {
  const double c = 1 / std::sqrt(parameters.at("F"));
  const double mu = parameters.at("hyperviscosity");
  Problem problem = make_problem(PeriodicEquation{
      .fields = {"v1", "v2", "h"},
      .grid_points = static_cast<std::size_t>(parameters.at("grid_points")),
      .lengths = {2 * std::numbers::pi, 2 * std::numbers::pi},
      .linear = [c](Wavevector k) -> Matrix {
        return {{0, -1, c * k.dx()}, {1, 0, c * k.dy()}, {c * k.dx(), c * k.dy(), 0}};
      },
      .damping = [mu](Wavevector k) { return -mu * k.squared() * k.squared(); },
      .inputs = [](Wavevector k) -> Matrix {
        return {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-k.dy(), k.dx(), 0}};
      },
      .products = pointwise([](double v1, double v2, double h, double zeta) {
        return std::array{zeta * v1, zeta * v2, (v1 * v1 + v2 * v2) / 2, h * v1, h * v2};
      }),
      .outputs = [](Wavevector k) -> Matrix {
        return {{0, 1, -k.dx(), 0, 0}, {-1, 0, -k.dy(), 0, 0}, {0, 0, 0, -k.dx(), -k.dy()}};
      },
      .degree = 2});
  problem.epsilon = parameters.at("epsilon");
  return problem;
}

}  // namespace

ProblemType rsw2d() {
  return {.name = "rsw2d",
          .description = "rotating shallow water on a doubly periodic square",
          .parameters = {{.name = "F", .value = 1, .least = 1e-12, .most = 1e12},
                         {.name = "hyperviscosity", .value = 1e-4, .least = 0, .most = 1e12},
                         {.name = "grid_points", .value = 64, .least = 1, .integer = true}},
          .presets = {{"hump", {{"h", "exp(-2*(1+cos(x)) - (1+cos(y)))"}}},
                      {"jet", {{"h", "cos(y)"}, {"v1", "sin(y)/sqrt(F)"}}},
                      rsw1d().presets.front()},
          .make = make_rsw2d};
}

}  // namespace apint
