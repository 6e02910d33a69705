#include <numbers>
#include <utility>

#include "averages/quadrature.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

namespace apint {
namespace {

State by_quadrature(const Problem& problem, const AveragingRule& rule, const State& u) {
  State out(u.size());
  std::int64_t evaluations = 0;
  Quadrature(problem, rule, Comm::alone(), evaluations)(0, u, out);
  return out;
}

}  // namespace

TEST_CASE("The average converges to the resonant terms as the window grows") {
  // u0' = u0² + u0 u1, with frequencies 0 and 1: only the first term is resonant.
  const Problem problem{.frequencies = {0, 1},
                        .nonlinear =
                            [](ConstModes u, Modes out) {
                              out[0] = u[0] * (u[0] + u[1]);
                              out[1] = 0;
                            },
                        .degree = 2};
  double last = 1;
  for (const double window : {4.0, 16.0, 64.0, 256.0, 1024.0}) {
    const auto samples = static_cast<std::int64_t>(default_samples(fastest_rate(problem), window));
    const AveragingRule rule = averaging_rule({.window = window, .samples = samples}, true);
    const double error = std::abs(by_quadrature(problem, rule, {1.0, 1.0})[0] - 1.0);
    CHECK(error < last);
    last = error;
  }
  CHECK(last < 1e-13);
}

TEST_CASE("The default samples leave no aliasing, and fewer than the bound do") {
  const Problem problem = shallow_water(0.05, 16);
  const State u =
      sampled(problem, [](int field, double x) { return std::sin(50 * x * x + field); });
  const auto with = [&](double samples) {
    return by_quadrature(
        problem, averaging_rule({.window = 2, .samples = static_cast<int>(samples)}, true), u);
  };
  FieldDistance distance(problem);
  CHECK(distance(with(default_samples(fastest_rate(problem), 2)), with(2000)) < 1e-6);
  CHECK(distance(with(alias_free_samples(fastest_rate(problem), 2) - 2), with(2000)) > 1e-3);
}

TEST_CASE("A very sharp bump still has weights that sum to 1") {
  const auto rule = averaging_rule({.window = 1, .samples = 4, .sharpness = 1e4}, true);
  CHECK(rule.weights == std::vector<double>{0, 1, 0});
}

TEST_CASE("The response of a window is its sum, and is small outside the pass band") {
  const AveragingRule rule = averaging_rule({.window = 0.7,
                                             .samples = GENERATE(2, 3, 44, 301),
                                             .kernel = GENERATE(Kernel::bump, Kernel::gaussian)},
                                            GENERATE(true, false));
  std::vector<double> rates;
  for (int j = 0; j <= 500; ++j) rates.push_back(std::numbers::pi * j / 500 / rule.spacing);
  const State response = window_response(rule, rates);
  for (std::size_t j = 0; j < rates.size(); j += 25) {
    Complex sum;
    double s = rule.first;
    for (const double w : rule.weights) {
      sum += std::polar(w, rates[j] * std::exchange(s, s + rule.spacing));
    }
    REQUIRE(std::abs(response[j] - sum) < 1e-13);
  }
  for (const double cutoff : {0.5, 0.1, 1e-3, 1e-6}) {
    const double band = pass_band(rule, cutoff);
    double outside = 0;
    for (auto j = static_cast<std::size_t>(1000 * band) + 1; j < rates.size(); ++j) {
      outside = std::max(outside, std::abs(response[j]));
    }
    CHECK(outside <= cutoff);
    if (rule.weights.size() == 300 && cutoff >= 0.1) CHECK(band < 0.02);
  }
}

}  // namespace apint
