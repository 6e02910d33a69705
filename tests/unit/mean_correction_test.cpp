#include <numbers>

#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

namespace apint {
namespace {

/// The mean over t = 0, step, … < 10 of sqrt(Σ_fields (Σ_x |error|)²), at ε = 0.05.
double andrews_wingate_error(double step, double window, double correction, Evaluation evaluation) {
  const Problem problem = shallow_water(0.05, 32);
  const auto samples = [](double length) {
    return std::max(21LL, std::llround(std::ceil(40 * length * std::sqrt(257) / std::numbers::pi)));
  };
  Averaging averaging{window, samples(window), Kernel::bump, 0.25, evaluation};
  if (correction > 0) averaging.mean_correction = {correction, samples(correction)};
  const Solver averaged(problem, {oifs_method(), step, 0, averaging});
  const Solver exact(problem, {odeint_method(), step, 1e-9});
  const Propagator averaged_step = averaged.propagator(step);
  const Propagator exact_step = exact.propagator(step);

  State u = sampled(problem, [](int field, double x) {
    return field == 2 ? std::exp(-std::pow(x - std::numbers::pi, 2) / 2) - 0.39827193117034293 : 0;
  });
  State truth = u;
  const auto times = static_cast<int>(steps_in(10, step));
  double sum = 0;
  for (int n = 0; n < times; ++n) {
    const auto values = fields_of(problem, u);
    const auto true_values = fields_of(problem, truth);
    std::array<double, 3> errors{};
    for (std::size_t j = 0; j < values.size(); ++j)
      errors[j / 32] += std::abs(values[j] - true_values[j]);
    sum += std::hypot(errors[0], errors[1], errors[2]);
    averaged_step(u, n);
    exact_step(truth, n);
  }
  return sum / times;
}

}  // namespace

TEST_CASE("Averaging has the errors that Andrews and Wingate stored") {
  // github.com/ta440/mean_corrected_phase_averaging
  const auto [step, window, correction, published] =
      GENERATE(table<double, double, double, double>({{0.1, 0.135, 0, 0.02961126},
                                                      {0.1, 0.135, 0.75, 0.02417470},
                                                      {0.2, 0.25, 0, 0.03418375},
                                                      {0.2, 0.25, 0.4, 0.02789211},
                                                      {0.3, 0.435, 0, 0.07044728},
                                                      {0.3, 0.435, 0.25, 0.06468875}}));
  const double error = andrews_wingate_error(step, window, correction, Evaluation::quadrature);
  CHECK(error == Approx(published).epsilon(2e-3));
  CHECK(andrews_wingate_error(step, window, correction, Evaluation::triads) ==
        Approx(error).epsilon(1e-9));
}

TEST_CASE("The mean correction finds the centre of a forced and damped oscillation") {
  // u' = a u + 5 + t, with a = −i/ε − 1/2. A plain average loses the forcing altogether.
  Problem problem{.frequencies = {1}, .damping = {-0.5}, .epsilon = 0.001};
  problem.nonlinear_at = [](double t, ConstModes, Modes out) { out[0] = 5 + t; };
  const Complex a(-0.5, -1000);
  const auto centre = [&](double t) { return -(5 + t) / a - 1.0 / (a * a); };
  const Complex exact = centre(2) + (1.0 - centre(0)) * std::exp(2.0 * a);
  const auto error = [&](const Integrator& method, double step,
                         std::optional<MeanCorrection> correction) {
    const Averaging averaging{.window = 0.5, .samples = 200, .mean_correction = correction};
    const Solver solver(problem, {.method = method, .step = step, .averaging = averaging});
    const Propagator slice = solver.propagator(1);
    State u{1.0};
    slice(u, 0);
    slice(u, 1);
    return std::abs(u[0] - exact);
  };
  // D b does not oscillate, and only the φ-functions integrate that in long steps.
  for (const auto& [method, step] : {std::pair(oifs_method(), 0.002), {krogstad_method(), 0.1}}) {
    CAPTURE(method.name);
    CHECK(error(method, step, {}) > 5e-3);
    CHECK(error(method, step, {{0.5, 200}}) < 2e-5);
  }
}

TEST_CASE("A mean correction that does not settle says so") {
  const Problem problem = shallow_water(100, 16);
  const Averaging averaging{.window = 1, .samples = 9, .mean_correction = {{1, 9}}};
  const SolverSpec spec{oifs_method(), 0.1, 0, averaging};
  CHECK_THROWS_WITH(solve(problem, spec, smooth_state(problem), 1), contains("does not settle"));
  // Later in a run it counts as divergence.
  const Solver solver(problem, spec);
  State u = smooth_state(problem);
  solver.propagator(1)(u, 1);
  CHECK(std::isnan(u[0].real()));
  // A state that has diverged already is passed on.
  CHECK(std::isnan(solve(problem, spec, State(problem.modes(), std::nan("")), 1)[0].real()));
}

}  // namespace apint
