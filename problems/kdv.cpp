#include <cmath>

#include "apint/equation.hpp"
#include "problems/problems.hpp"

namespace apint {
namespace {

/// u_t + u_xxx / ε = −∂x(3 u²) − μ u_xxxx
Problem make_kdv(const Parameters& parameters) {
  const double mu = parameters.at("hyperviscosity");
  Problem problem = make_problem(PeriodicEquation{
      .fields = {"u"},
      .grid_points = static_cast<std::size_t>(parameters.at("grid_points")),
      .linear = [](Wavevector k) -> Matrix { return {{k.dx() * k.dx() * k.dx()}}; },
      .damping = [mu](Wavevector k) { return -mu * k.squared() * k.squared(); },
      .products = pointwise([](double u) { return std::array{3 * u * u}; }),
      .outputs = [](Wavevector k) -> Matrix { return {{-k.dx()}}; },
      .degree = 2});
  problem.epsilon = parameters.at("epsilon");
  // (p + q)³ − p³ − q³ = 3 p q (p + q), which is largest for p = q = K/2.
  const double highest = std::floor((parameters.at("grid_points") - 1) / 2);
  problem.largest_detuning = 0.75 * highest * highest * highest;
  return problem;
}

}  // namespace

ProblemType kdv() {
  return {.name = "kdv",
          .description = "Korteweg-de Vries with fast dispersion, on a periodic line",
          .parameters = {{.name = "hyperviscosity", .value = 0, .least = 0, .most = 1e12},
                         {.name = "grid_points", .value = 32, .least = 1, .integer = true}},
          .presets = {{"two-waves", {{"u", "cos(x) + sin(2*x)/2"}}}},
          .make = make_kdv};
}

}  // namespace apint
