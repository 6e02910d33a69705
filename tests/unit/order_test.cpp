#include <algorithm>
#include <numbers>

#include "apint/equation.hpp"
#include "libcore/linear.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/methods.hpp"
#include "tests/support/solve.hpp"

namespace apint {
namespace {

State scaled(State u, double factor) {
  for (Complex& z : u) z *= factor;
  return u;
}

/// Adds the forcing for which cos(3t) `shape` is a solution.
void force(Problem& problem, const State& shape) {
  State slope(shape.size());
  problem.nonlinear(shape, slope);
  problem.nonlinear_at = [unforced = problem, shape, slope](double t, ConstModes u, Modes out) {
    unforced.nonlinear(u, out);
    const double g = std::cos(3 * t);
    for (std::size_t j = 0; j < u.size(); ++j) {
      out[j] += (-3 * std::sin(3 * t) - g * eigenvalue(unforced, j)) * shape[j] - g * g * slope[j];
    }
  };
}

/// The state at t = 1, after two slices. A tolerance of 1 makes an adaptive step the longest.
State at_one(const Problem& problem, const Integrator& method, State u, int steps) {
  SolverSpec spec{.method = method, .step = 1.0 / steps, .tolerance = 1};
  if (method.averages_forward) spec.averaging = Averaging{.window = 0.4, .samples = 10};
  const Solver solver(problem, spec);
  const Propagator slice = solver.propagator(0.5);
  slice(u, 0);
  slice(u, 1);
  return u;
}

double largest_gap(const State& a, State b) {
  for (std::size_t j = 0; j < a.size(); ++j) b[j] -= a[j];
  return max_norm(parts_of(b));
}

}  // namespace

TEST_CASE("Each method converges at its order, on stiff and forced problems too") {
  const bool is_stiff = GENERATE(false, true);
  const bool is_forced = GENERATE(false, true);
  // The stiff one damps its shortest waves at the rate 10⁴, and leaves the long ones alone.
  Problem problem = shallow_water(0.5, is_stiff ? 64 : 16, 1e-3);
  for (double& rate : problem.damping) rate = is_stiff && rate < -400 ? -1e4 : std::max(rate, -3.0);
  const State u = scaled(smooth_state(problem), is_stiff ? 0.5 : 1);
  if (is_forced) force(problem, u);
  const State exact =
      is_forced ? scaled(u, std::cos(3)) : solve(problem, {odeint_method(), 1, 1e-13}, u, 1);

  for (const Integrator& method : builtin_methods()) {
    CAPTURE(method.name, is_stiff, is_forced);
    const int steps = method.adaptive ? 8 : method.order > 4 ? 64 : method.order > 1 ? 128 : 1024;
    const State coarse = at_one(problem, method, u, steps);
    if (is_stiff && is_explicit(method)) {
      CHECK(!(largest_gap(coarse, exact) < 1));
      continue;
    }
    // It shortens its steps to suit the damping, and that leaves no error to measure.
    if (is_stiff && method.adaptive) continue;
    const State fine = at_one(problem, method, u, 2 * steps);
    double ratio = largest_gap(coarse, exact) / largest_gap(fine, exact);
    if (method.averages_forward) {
      // Its limit is the averaged equation.
      CHECK(largest_gap(fine, exact) > 1e-3);
      ratio = largest_gap(coarse, fine) / largest_gap(fine, at_one(problem, method, u, 4 * steps));
    }
    CHECK(std::log2(ratio) == Approx(method.order).epsilon(0.06));
  }
}

TEST_CASE("Exponential schemes keep their stiff order where the stiff modes carry the solution") {
  // u_t = u_xx + 1/(1 + u²) + forcing on (0, 1), zero at the ends, with u = x(1 − x) e^t.
  // Differences are exact for that u. The modes are the sine transform, which is its own inverse.
  constexpr int n = 39;
  constexpr double dx = 1.0 / (n + 1);
  Problem problem{.frequencies = std::vector<double>(n)};
  std::vector<double> sines;
  State shape;
  for (int k = 1; k <= n; ++k) {
    problem.damping.push_back(-std::pow(2 / dx * std::sin(std::numbers::pi * k * dx / 2), 2));
    shape.emplace_back(k * dx * (1 - k * dx));
    for (int j = 1; j <= n; ++j) {
      sines.push_back(std::sqrt(2 * dx) * std::sin(std::numbers::pi * j * k * dx));
    }
  }
  const auto transform = [&](ConstModes in) {
    State out(n);
    for (int k = 0; k < n; ++k) {
      for (int j = 0; j < n; ++j) out[k] += sines[k * n + j] * in[j].real();
    }
    return out;
  };
  problem.nonlinear_at = [&](double t, ConstModes u, Modes out) {
    State values = transform(u);
    for (int j = 0; j < n; ++j) {
      const Complex g = shape[j] * std::exp(t);
      values[j] = 1.0 / (1.0 + values[j] * values[j]) + g + 2 * std::exp(t) - 1.0 / (1.0 + g * g);
    }
    std::ranges::copy(transform(values), out.begin());
  };

  const auto order_of = [&](const std::string& name) {
    const auto error = [&](int steps) {
      return largest_gap(transform(at_one(problem, method_named(name), transform(shape), steps)),
                         scaled(shape, std::numbers::e));
    };
    return std::log2(error(16) / error(32));
  };
  for (const char* name : {"etd1", "etdrk2", "krogstad", "hochbruck-ostermann", "luan-ostermann"}) {
    CAPTURE(name);
    CHECK(order_of(name) == Approx(method_named(name).order).epsilon(0.08));
  }
  // The problem is a test of that: two other methods of order 4 lose some.
  CHECK(order_of("etdrk4") < 3.5);
  CHECK(order_of("oifs") < 2);
}

TEST_CASE("Averaging keeps a resonant forcing, in steps of many periods") {
  // u' = −i u/ε + e^(−it/ε) + e^(2it/ε), so u = (1 + t) e^(−it/ε) up to terms of size ε.
  constexpr double epsilon = 1e-3;
  Problem problem{.frequencies = {1}, .epsilon = epsilon};
  problem.nonlinear_at = [](double t, ConstModes, Modes out) {
    out[0] = std::polar(1.0, -t / epsilon) + std::polar(1.0, 2 * t / epsilon);
  };
  for (const Integrator& method : {hmm_method(), strang_method(), oifs_method(), odeint_method()}) {
    CAPTURE(method.name);
    const Solver solver(problem, {method, 0.25, 1e-8, Averaging{.window = 0.3, .samples = 200}});
    const Propagator slice = solver.propagator(0.5);
    State u{1.0};
    for (int n = 0; n < 3; ++n) slice(u, n);
    CHECK(std::abs(u[0] - std::polar(2.5, -1.5 / epsilon)) < 1e-8);
  }
}

TEST_CASE("Every method follows a growing mode") {
  Problem problem{.frequencies = {2}, .damping = {3}};
  problem.nonlinear = [](ConstModes u, Modes out) { out[0] = -u[0] * u[0]; };
  const Complex a = eigenvalue(problem, 0);
  const Complex exact = a / (1.0 + (a / 0.1 - 1.0) * std::exp(-a));
  for (const Integrator& method : builtin_methods()) {
    if (method.averages_forward) continue;
    CAPTURE(method.name);
    const double error = std::abs(at_one(problem, method, {0.1}, 200)[0] - exact);
    CHECK(error < std::max(1e-13, std::pow(10.0 / 200, method.order)));
  }
}

TEST_CASE("Parareal with midpoint and rk4 repeats the published FitzHugh-Nagumo run") {
  // The largest changes are those of Pentland and others, github.com/kpentland/GParareal.
  const Problem problem =
      make_problem(OdeEquation{.fields = {"x", "y"},
                               .linear = {{0, 0}, {0, 0}},
                               .nonlinear = [](std::span<const double> u, std::span<double> out) {
                                 out[0] = 3 * (u[0] - u[0] * u[0] * u[0] / 3 + u[1]);
                                 out[1] = -(u[0] - 0.2 + 0.2 * u[1]) / 3;
                               }});
  constexpr int slices = 40;
  const auto coarse = [&](const State& u) {
    return solve(problem, {midpoint_method(), 0.25}, u, 1);
  };
  std::vector<State> u{state_of(problem, std::vector<double>{-1, 1})};
  for (int n = 0; n < slices; ++n) u.push_back(coarse(u[n]));

  std::vector<double> changes;
  while (changes.size() < 11) {
    const std::vector<State> old = u;
    double& change = changes.emplace_back();
    for (int n = 0; n < slices; ++n) {
      const State now = coarse(u[n]);
      const State before = coarse(old[n]);
      u[n + 1] = solve(problem, {rk4_method(), 1.0 / 4000}, old[n], 1);
      for (std::size_t j = 0; j < 2; ++j) u[n + 1][j] += now[j] - before[j];
      change = std::max(change, largest_gap(u[n + 1], old[n + 1]));
    }
  }
  const std::array published{0.96717210, 0.14294917, 0.084828504, 0.038911842};
  for (std::size_t k = 0; k < published.size(); ++k) {
    CHECK(changes[k] == Approx(published[k]).epsilon(1e-7));
  }
  CHECK(changes[9] > 1e-6);
  CHECK(changes[10] < 1e-6);
}

}  // namespace apint
