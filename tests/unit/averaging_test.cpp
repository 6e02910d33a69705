#include "integrators/quadrature.hpp"
#include "integrators/triads.hpp"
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

Evaluation evaluation_used(const Problem& problem, const Averaging& averaging) {
  return Solver(problem, {.method = hmm_method(), .step = 1, .averaging = averaging})
      .average()
      ->evaluation;
}

}  // namespace

TEST_CASE("Triads with no cutoff equal quadrature") {
  const Problem problem = shallow_water(0.05, GENERATE(5, 18, 33), 0, 2);
  const AveragingRule rule = averaging_rule({.window = 0.7,
                                             .samples = GENERATE(2, 45),
                                             .kernel = GENERATE(Kernel::bump, Kernel::gaussian)},
                                            GENERATE(true, false));
  const State u =
      sampled(problem, [](int field, double x) { return std::sin(50 * x * x + field); });
  State out(u.size());
  TriadSum(u.size(), find_triads(problem, rule, 0, 1000000)->kept)(u, out);
  CHECK(FieldDistance(problem)(out, by_quadrature(problem, rule, u)) < 1e-12);
}

TEST_CASE("A term that is not quadratic has no triads") {
  Problem problem = shallow_water(1, 4);
  problem.nonlinear = [](ConstModes u, Modes out) {
    for (std::size_t j = 0; j < u.size(); ++j) out[j] = u[j] * u[j] * u[0];
  };
  CHECK_THROWS_WITH(find_triads(problem, averaging_rule({.window = 1}, true), 0, 100000),
                    contains("not quadratic"));
}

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

TEST_CASE("auto takes the cheaper evaluation") {
  const Averaging many{.window = 1.5, .samples = 450};
  CHECK(evaluation_used(shallow_water(0.01, 64), many) == Evaluation::triads);
  CHECK(evaluation_used(shallow_water(0.01, 1024), many) == Evaluation::quadrature);
  CHECK(evaluation_used(shallow_water(1, 64), {.window = 0.3, .samples = 4}) ==
        Evaluation::quadrature);
}

}  // namespace apint
