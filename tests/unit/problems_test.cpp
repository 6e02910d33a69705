#include <array>
#include <boost/numeric/odeint/stepper/runge_kutta_fehlberg78.hpp>
#include <cmath>

#include <numeric>

#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

namespace apint {
namespace {

using Values = std::vector<double>;

/// The fields after a time `length` of the fourth-order method OIFS.
Values fields_after(const Problem& problem, const Values& start, double step, double length) {
  const SolverSpec spec{.method = method_named("oifs"), .step = step};
  return fields_of(problem, solve(problem, spec, state_of(problem, start), length));
}

Values on_grid(const Problem& problem, const std::function<double(int, double, double)>& value) {
  Values values;
  for (int field = 0; field < static_cast<int>(problem.fields.size()); ++field) {
    for (const double y : problem.axes.size() == 2 ? problem.axes[1].points : Values{0.0}) {
      for (const double x : problem.axes[0].points) values.push_back(value(field, x, y));
    }
  }
  return values;
}

Problem water_2d(int n, double hyperviscosity, double f) {
  return rsw2d().make(
      {{"epsilon", 0.1}, {"grid_points", n}, {"hyperviscosity", hyperviscosity}, {"F", f}});
}

TEST_CASE("rsw2d is rsw1d for data that vary along one axis") {
  const int n = GENERATE(15, 16);
  const bool along_y = GENERATE(false, true);
  // A quarter turn takes x to y, v1 to v2 and v2 to −v1.
  const auto spread = [&](const Values& line) {
    Values plane;
    for (int field = 0; field < 3; ++field) {
      const int source = along_y && field < 2 ? 1 - field : field;
      const double sign = along_y && field == 0 ? -1 : 1;
      for (int j = 0; j < n * n; ++j)
        plane.push_back(sign * line[source * n + (along_y ? j / n : j % n)]);
    }
    return plane;
  };
  const Problem line = shallow_water(0.1, n, 1e-3, 2);
  const Values start = fields_of(line, smooth_state(line));
  CHECK(relative_distance(fields_after(water_2d(n, 1e-3, 2), spread(start), 0.01, 1),
                          spread(fields_after(line, start, 0.01, 1))) < 1e-12);
}

TEST_CASE("a geostrophic jet of rsw2d is steady, and decays at the rate of the damping") {
  const double mu = GENERATE(0.0, 1e-3);
  const Problem problem = water_2d(16, mu, 4);
  // h varies along (1, 2), and (v1, v2) = (−∂y h, ∂x h)/√F.
  const auto jet = [&](double t) {
    return on_grid(problem, [&](int field, double x, double y) {
      const double s = x + 2 * y;
      const double first = std::exp(-25 * mu * t);
      const double second = 0.2 * std::exp(-400 * mu * t);
      const double slope = -first * std::sin(s) + 2 * second * std::cos(2 * s);
      return std::array{-slope, slope / 2, first * std::cos(s) + second * std::sin(2 * s)}[field];
    });
  };
  CHECK(relative_distance(fields_after(problem, jet(0), 0.01, 1), jet(1)) < 1e-12);
}

TEST_CASE("the nonlinear term of rsw2d is the advective one") {
  const Problem problem = water_2d(12, 0, 1);
  const Values start = on_grid(problem, [](int field, double x, double y) {
    return std::array{std::sin(x + y), std::cos(2 * x - y), std::sin(y - x)}[field];
  });
  const Values expected = on_grid(problem, [](int field, double x, double y) {
    const double v1 = std::sin(x + y);
    const double v2 = std::cos(2 * x - y);
    const double divergence = std::cos(x + y) + std::sin(2 * x - y);
    return -std::array{(v1 + v2) * std::cos(x + y), (v2 - 2 * v1) * std::sin(2 * x - y),
                       (v2 - v1) * std::cos(y - x) + std::sin(y - x) * divergence}[field];
  });
  State term(problem.modes());
  problem.nonlinear(state_of(problem, start), term);
  CHECK(relative_distance(fields_of(problem, term), expected) < 1e-13);
}

TEST_CASE("rsw2d keeps its mass") {
  const Problem problem = water_2d(16, 1e-3, 1);
  const Values start = on_grid(problem, [](int field, double x, double y) {
    return 0.2 * std::exp(std::sin(x + field) * std::cos(y - 2 * field));
  });
  const Values end = fields_after(problem, start, 0.01, 1);
  const auto mass = [](const Values& v) { return std::accumulate(v.end() - 256, v.end(), 0.0); };
  CHECK(relative_distance(end, start) > 0.1);
  CHECK(mass(end) == Approx(mass(start)).epsilon(1e-13));
}

TEST_CASE("the swinging spring keeps its energy, and follows its second-order equations") {
  const double rho = GENERATE(2.0, 2.5);
  const double lambda = rho * rho - 1;
  constexpr double eps = 0.1;
  const Problem problem = swinging_spring().make({{"epsilon", eps}, {"frequency_ratio", rho}});
  const Values start{0.3, -0.1, 0.6, 0.2, 0.1, -0.15};
  const Values end = fields_after(problem, start, 1e-4, 3);

  const auto energy = [&](const Values& u) {
    const double swing = u[0] * u[0] + u[1] * u[1];
    return swing + u[3] * u[3] + u[4] * u[4] + rho * rho * (u[2] * u[2] + u[5] * u[5]) -
           eps * lambda * swing * u[2];
  };
  CHECK(energy(end) == Approx(energy(start)).epsilon(1e-11));

  // Positions and velocities.
  Values y{start[0], start[1], start[2], start[3] / eps, start[4] / eps, start[5] * rho / eps};
  const auto newton = [&](const Values& q, Values& rate, double /*t*/) {
    rate = {q[3],
            q[4],
            q[5],
            (lambda * q[2] - 1 / eps) * q[0] / eps,
            (lambda * q[2] - 1 / eps) * q[1] / eps,
            (lambda * (q[0] * q[0] + q[1] * q[1]) / 2 - rho * rho * q[2] / eps) / eps};
  };
  boost::numeric::odeint::runge_kutta_fehlberg78<Values> stepper;
  for (int j = 0; j < 3000; ++j) stepper.do_step(newton, y, j * 1e-3, 1e-3);
  CHECK(relative_distance(end, Values{y[0], y[1], y[2], y[3] * eps, y[4] * eps, y[5] * eps / rho}) <
        1e-10);
}

/// The Jacobi function cn(z | m) by the arithmetic-geometric mean. Its quarter period is π/(2a).
double jacobi_cn(double z, double m, double& a) {
  std::array<double, 8> ratios{};
  a = 1;
  double b = std::sqrt(1 - m);
  for (double& ratio : ratios) {
    ratio = (a - b) / (a + b);
    a = (a + b) / 2;
    b = a * std::sqrt(1 - ratio * ratio);
  }
  double phi = std::ldexp(a * z, ratios.size());
  for (std::size_t j = ratios.size(); j > 0; --j) {
    phi = (phi + std::asin(ratios[j - 1] * std::sin(phi))) / 2;
  }
  return std::cos(phi);
}

TEST_CASE("kdv carries the cnoidal wave") {
  constexpr double eps = 0.5;
  constexpr double m = 0.9;
  const Problem problem =
      kdv().make({{"epsilon", eps}, {"grid_points", 48}, {"hyperviscosity", 0}});
  double mean = 0;
  jacobi_cn(0, m, mean);
  const double kappa = 1 / (2 * mean);  // K(m)/π, for the period 2π
  const double speed = 4 * kappa * kappa * (2 * m - 1) / eps;
  const auto wave = [&](double t) {
    return on_grid(problem, [&](int, double x, double) {
      return 2 * m * kappa * kappa / eps * std::pow(jacobi_cn(kappa * (x - speed * t), m, mean), 2);
    });
  };
  CHECK(relative_distance(wave(0.5), wave(0)) > 0.5);
  CHECK(relative_distance(fields_after(problem, wave(0), 2e-5, 0.5), wave(0.5)) < 1e-10);
}

TEST_CASE("nls carries a plane wave and keeps its norm") {
  constexpr double eps = 0.1;
  const double g = GENERATE(1.5, -1.0);
  const Problem problem = nls().make({{"epsilon", eps}, {"grid_points", 16}, {"g", g}});
  const auto wave = [&](double t) {
    return on_grid(problem, [&](int field, double x, double) {
      const Complex psi = std::polar(0.8, -3 * x - (9 / eps - g * 0.64) * t);
      return field == 0 ? psi.real() : psi.imag();
    });
  };
  CHECK(relative_distance(fields_after(problem, wave(0), 1e-3, 1), wave(1)) < 1e-11);

  const Values start = fields_of(problem, smooth_state(problem));
  const Values end = fields_after(problem, start, 1e-4, 1);
  const auto norm = [](const Values& v) {
    return std::inner_product(v.begin(), v.end(), v.begin(), 0.0);
  };
  CHECK(relative_distance(end, start) > 0.1);
  CHECK(norm(end) == Approx(norm(start)).epsilon(1e-11));
}

TEST_CASE("stated detunings are those of the modes that interact") {
  constexpr int highest = 8;
  int triad = 0;
  int quartet = 0;
  for (int p = -highest; p <= highest; ++p) {
    for (int q = -highest; q <= highest; ++q) {
      if (std::abs(p + q) <= highest) triad = std::max(triad, 3 * p * q * (p + q));
      for (int r = -highest; r <= highest; ++r) {
        const int k = p - q + r;
        if (std::abs(k) <= highest) {
          quartet = std::max(quartet, std::abs(k * k - p * p + q * q - r * r));
        }
      }
    }
  }
  const Parameters keys{{"epsilon", 1}, {"grid_points", 18}, {"hyperviscosity", 0}, {"g", 1}};
  CHECK(kdv().make(keys).largest_detuning == triad);
  CHECK(nls().make(keys).largest_detuning == quartet);
}

}  // namespace
}  // namespace apint
