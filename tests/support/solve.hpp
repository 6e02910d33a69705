#pragma once

#include <cmath>
#include <functional>
#include <stdexcept>
#include <string>

#include "integrators/methods.hpp"
#include "integrators/solver.hpp"
#include "libcore/fields.hpp"
#include "problems/problems.hpp"

namespace apint {

inline Integrator method_named(const std::string& name) {
  for (const Integrator& method : builtin_methods()) {
    if (method.name == name) return method;
  }
  throw std::out_of_range("no method " + name);
}

/// u advanced by `length`.
inline State solve(const Problem& problem, const SolverSpec& spec, State u, double length) {
  const Solver solver(problem, spec);
  solver.propagator(length)(u, 0);
  return u;
}

inline Problem shallow_water(double epsilon, int n, double hyperviscosity = 1e-4, double f = 1) {
  return rsw1d().make(
      {{"epsilon", epsilon}, {"grid_points", n}, {"hyperviscosity", hyperviscosity}, {"F", f}});
}

/// The state of a 1-D problem whose fields are value(field, x).
inline State sampled(const Problem& problem, const std::function<double(int, double)>& value) {
  std::vector<double> values;
  for (int field = 0; field < static_cast<int>(problem.fields.size()); ++field) {
    for (const double x : problem.axes[0].points) values.push_back(value(field, x));
  }
  return state_of(problem, values);
}

/// Smooth data with every branch excited and nonzero means.
inline State smooth_state(const Problem& problem) {
  return sampled(problem, [](int field, double x) {
    return 0.2 * std::exp(std::sin(x + field)) + 0.1 * std::cos(2 * x - field);
  });
}

}  // namespace apint
