#include <numeric>
#include <random>

#include "integrators/phi.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/methods.hpp"
#include "tests/support/solve.hpp"

#include <boost/multiprecision/cpp_complex.hpp>

namespace apint {
namespace {

SolverSpec spec_for(const Integrator& method, double step) {
  SolverSpec spec{.method = method, .step = step, .tolerance = 1e-12};
  if (method.averages_forward) spec.averaging = Averaging{.window = 0.4, .samples = 40};
  return spec;
}

/// The methods that take the linear part exactly.
std::vector<Integrator> exponential_methods() {
  std::vector<Integrator> methods = builtin_methods();
  std::erase_if(methods, [](const Integrator& method) {
    return method.name == "imex-ars443" || is_explicit(method);
  });
  return methods;
}

}  // namespace

TEST_CASE("Without N each exponential method gives the exact inertia-gravity wave") {
  const double epsilon = GENERATE(1e-6, 1e-2, 1e3);
  const double mu = GENERATE(0.0, 1e-3);
  const double f = 2;
  const double k = 3;
  const double omega = std::sqrt(1 + k * k / f);
  Problem problem = shallow_water(epsilon, 15, mu, f);
  problem.nonlinear = [](ConstModes, Modes out) { std::fill(out.begin(), out.end(), 0.0); };
  const auto wave = [&](double t) {
    return sampled(problem, [&](int field, double x) {
      const double phase = k * x - omega * t / epsilon;
      const std::array shape{omega * std::cos(phase), std::sin(phase),
                             k / std::sqrt(f) * std::cos(phase)};
      return std::exp(-mu * std::pow(k, 4) * t) * shape.at(field);
    });
  };
  for (const Integrator& method : exponential_methods()) {
    CAPTURE(method.name, epsilon, mu);
    const State u = solve(problem, spec_for(method, 0.25), wave(0), 1);
    CHECK(FieldDistance(problem)(u, wave(1)) < 1e-14 * (10 + omega / epsilon));
  }
}

TEST_CASE("The nonlinear term of rsw1d is the exact convolution on every grid") {
  std::mt19937 random(1);
  std::normal_distribution<double> normal;
  for (int n = 1; n <= 70; ++n) {
    CAPTURE(n);
    const int top = (n - 1) / 2;
    const Problem problem = shallow_water(1, n, 0, 2);
    std::array<std::map<int, Complex>, 3> in, out;
    for (auto& field : in) {
      for (int k = 0; k <= top; ++k) {
        field[k] = {normal(random), k == 0 ? 0 : normal(random)};
        field[-k] = std::conj(field[k]);
      }
    }
    for (int p = -top; p <= top; ++p) {
      for (int q = std::max(-top, -top - p); q <= std::min(top, top - p); ++q) {
        out[0][p + q] -= in[0][p] * Complex(0, q) * in[0][q];
        out[1][p + q] -= in[0][p] * Complex(0, q) * in[1][q];
        out[2][p + q] -= in[0][p] * Complex(0, p + q) * in[2][q];
      }
    }
    const auto synthesis = [&](const auto& fields) {
      return sampled(problem, [&](int field, double x) {
        Complex sum;
        for (const auto& [k, c] : fields[field]) sum += c * std::polar(1.0, k * x);
        return sum.real();
      });
    };
    State slope(problem.modes());
    problem.nonlinear(synthesis(out), slope);  // Leaves something else in the workspace.
    problem.nonlinear(synthesis(in), slope);
    CHECK(FieldDistance(problem)(slope, synthesis(out)) < 1e-12);
  }
}

TEST_CASE("Every method conserves mass") {
  const Problem problem = shallow_water(0.1, 33);
  const auto mass = [&](const State& u) {
    const auto values = fields_of(problem, u);
    return std::accumulate(values.end() - 33, values.end(), 0.0);
  };
  const State u = smooth_state(problem);
  for (const Integrator& method : builtin_methods()) {
    CAPTURE(method.name);
    const double length = is_explicit(method) ? 0.1 : 2;
    CHECK(mass(solve(problem, spec_for(method, length / 200), u, length)) ==
          Approx(mass(u)).epsilon(1e-14));
  }
}

TEST_CASE("Steps stay finite and accurate under stiff damping") {
  // hA reaches −1e6. All waves die at once, and the mean flow turns by the angle t/ε.
  const Problem problem = shallow_water(0.1, 8, 1e6 / 81 / 0.01);
  const State u = smooth_state(problem);
  const auto start = fields_of(problem, u);
  const auto mean = [&](std::ptrdiff_t field) {
    return std::accumulate(start.begin() + 8 * field, start.begin() + 8 * field + 8, 0.0) / 8;
  };
  const Complex flow = Complex(mean(0), mean(1)) * std::polar(1.0, -0.1);
  const State expected = sampled(problem, [&](int field, double) {
    return std::array{flow.real(), flow.imag(), mean(2)}.at(field);
  });
  for (const Integrator& method : exponential_methods()) {
    CAPTURE(method.name);
    // Runge–Kutta methods give a weight of up to h to N at the start, which still has the waves.
    const bool damps_first = method.adaptive || method.name == "strang" || method.name == "hmm";
    const double allowed = damps_first ? 1e-6 : method.order >= 4 ? 0.01 / 6 : 0.01;
    CHECK(FieldDistance(problem)(solve(problem, spec_for(method, 0.01), u, 0.01), expected) <
          allowed);
  }
}

TEST_CASE("Damped modes go to zero, not to subnormal numbers") {
  const Problem problem = shallow_water(1, 8, 1);
  const State u = solve(problem, spec_for(strang_method(), 1), smooth_state(problem), 720);
  for (const double part : parts_of(u)) CHECK(std::fpclassify(part) != FP_SUBNORMAL);
}

TEST_CASE("odeint keeps its tolerance where N hardly depends on u") {
  const Problem problem = shallow_water(1e-4, 16);
  const State u = smooth_state(problem);
  const State exact = solve(problem, spec_for(etdrk4_method(), 2e-7), u, 0.002);
  const State found =
      solve(problem, {.method = odeint_method(), .step = 1, .tolerance = 1e-10}, u, 0.002);
  CHECK(FieldDistance(problem)(found, exact) < 3e-9);
}

TEST_CASE("The phi functions agree with 100-digit arithmetic from 0 to 1e6") {
  using Wide = boost::multiprecision::cpp_complex_100;
  const PhiValues at_zero{1.0, 1.0, 0.5, 1.0 / 6, 1.0 / 24};
  CHECK(phi_functions(0) == at_zero);
  std::vector<Complex> points{{0, 2 * std::numbers::pi}, {0, 1.999}, {0, 2.001}, {-1.999, 0}};
  for (double size = 1e-12; size < 2e6; size *= std::sqrt(10.0)) {
    for (const Complex direction : {Complex(0, 1), {0, -1}, {-1, 0}, {-0.6, 0.8}, {-1e-3, 1}}) {
      points.push_back(size * direction);
    }
  }
  // Growth too, and both sides of each change of formula.
  for (const double size : {1e-9, 0.5, 1.999, 2.001, 3.0, 3.999, 4.001, 6.0, 50.0, 700.0}) {
    for (int j = 0; j <= 12; ++j) points.push_back(std::polar(size, std::numbers::pi * j / 12));
  }
  for (const Complex z : points) {
    const Wide wide(z.real(), z.imag());
    Wide exact = exp(wide);
    Wide inverse_factorial = 1;
    for (std::size_t k = 1; k < at_zero.size(); ++k) {
      CAPTURE(z, k);
      exact = (exact - inverse_factorial) / wide;
      inverse_factorial /= k;
      const Complex rounded(static_cast<double>(exact.real()), static_cast<double>(exact.imag()));
      CHECK(std::abs(phi_functions(z)[k] - rounded) <= 2e-15 * std::abs(rounded));
    }
  }
}

TEST_CASE("A slice takes the fewest steps that are short enough") {
  CHECK(steps_in(0.0559, 0.001) == 56);
  CHECK(steps_in(1, 1.0 / 65) == 65);
  CHECK(steps_in(0.3, 0.1) == 3);
  CHECK(steps_in(0.3, 7) == 1);
  std::mt19937 random(2);
  for (int trial = 0; trial < 2000; ++trial) {
    const double length = std::exp(std::uniform_real_distribution(-12.0, 8.0)(random));
    const int steps = std::uniform_int_distribution(1, 1 << (trial % 24))(random);
    REQUIRE(steps_in(length, length / steps) == steps);
    REQUIRE(steps_in(length, length / steps * (1 - 1e-9)) == steps + 1);
  }
}

}  // namespace apint
