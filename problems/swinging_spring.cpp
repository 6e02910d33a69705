#include "apint/equation.hpp"
#include "problems/problems.hpp"

namespace apint {
namespace {

/// A mass on a spring, to cubic order in its Lagrangian. It swings with frequency 1/ε and bounces
/// with frequency ρ/ε. With λ = ρ² − 1,
///
///     x_tt + x/ε² = λ x z/ε,    y_tt + y/ε² = λ y z/ε,    z_tt + ρ² z/ε² = λ (x² + y²)/(2ε).
///
/// Each velocity is divided by its frequency, which makes L skew-symmetric.
Problem make_swinging_spring(const Parameters& parameters) {
  const double rho = parameters.at("frequency_ratio");
  const double lambda = rho * rho - 1;
  Problem problem = make_problem(OdeEquation{
      .fields = {"x", "y", "z", "px", "py", "pz"},
      .linear = {{0, 0, 0, -1, 0, 0},
                 {0, 0, 0, 0, -1, 0},
                 {0, 0, 0, 0, 0, -rho},
                 {1, 0, 0, 0, 0, 0},
                 {0, 1, 0, 0, 0, 0},
                 {0, 0, rho, 0, 0, 0}},
      .degree = 2,
      .products = pointwise([rho, lambda](double x, double y, double z, double, double, double) {
        return std::array{
            0.0, 0.0, 0.0, lambda * x * z, lambda * y * z, lambda / (2 * rho) * (x * x + y * y)};
      })});
  problem.epsilon = parameters.at("epsilon");
  problem.largest_detuning = rho + 2;
  return problem;
}

}  // namespace

ProblemType swinging_spring() {
  return {.name = "swinging-spring",
          .description = "the elastic pendulum in 2:1 resonance, an ODE",
          .parameters = {{.name = "frequency_ratio", .value = 2, .least = 1, .most = 1e6}},
          .presets = {{"bounce", {{"x", "0.3"}, {"z", "0.6"}, {"py", "0.1"}}}},
          .make = make_swinging_spring};
}

}  // namespace apint
