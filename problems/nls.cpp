#include <cmath>

#include "apint/equation.hpp"
#include "problems/problems.hpp"

namespace apint {
namespace {

/// i ψ_t + ψ_xx / ε + g |ψ|² ψ = 0, for the real and imaginary parts of ψ.
Problem make_nls(const Parameters& parameters) {
  const double g = parameters.at("g");
  Problem problem = make_problem(
      PeriodicEquation{.fields = {"re", "im"},
                       .grid_points = static_cast<std::size_t>(parameters.at("grid_points")),
                       .linear = [](Wavevector k) -> Matrix {
                         return {{0, -k.squared()}, {k.squared(), 0}};
                       },
                       .products = pointwise([g](double re, double im) {
                         const double rate = g * (re * re + im * im);
                         return std::array{-rate * im, rate * re};
                       }),
                       .degree = 3});
  problem.epsilon = parameters.at("epsilon");
  // k² − p² + q² − r² with k = p − q + r is largest in size for p = r = 0 or k = q = 0.
  const double highest = std::floor((parameters.at("grid_points") - 1) / 2);
  problem.largest_detuning = 2 * highest * highest;
  return problem;
}

}  // namespace

ProblemType nls() {
  return {.name = "nls",
          .description = "the cubic Schrödinger equation on a periodic line",
          .parameters = {{.name = "g", .value = 1, .least = -1e12, .most = 1e12},
                         {.name = "grid_points", .value = 32, .least = 1, .integer = true}},
          .presets = {{"modulated", {{"re", "1 + cos(x)/2"}, {"im", "sin(2*x)/4"}}},
                      {"plane-wave", {{"re", "cos(x)"}, {"im", "sin(x)"}}}},
          .make = make_nls};
}

}  // namespace apint
