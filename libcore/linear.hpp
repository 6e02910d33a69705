#pragma once

/// The linear part A = −L/ε + D of a problem, which is diagonal.

#include "apint/problem.hpp"
#include "libcore/vector.hpp"

namespace apint {

inline double damping_of(const Problem& problem, std::size_t mode) {
  return problem.damping.empty() ? 0.0 : problem.damping[mode];
}

/// An eigenvalue of A.
inline Complex eigenvalue(const Problem& problem, std::size_t mode) {
  return {damping_of(problem, mode), -problem.frequencies[mode] / problem.epsilon};
}

/// e^(tA)
inline Vector linear_flow(const Problem& problem, double t) {
  return {problem.modes(), [&](std::size_t j) { return std::exp(t * eigenvalue(problem, j)); }};
}

/// e^(−tL/ε)
inline Vector oscillation(const Problem& problem, double t) {
  return {problem.modes(),
          [&](std::size_t j) { return std::polar(1.0, t * eigenvalue(problem, j).imag()); }};
}

/// e^(tD)
inline Vector decay(const Problem& problem, double t) {
  return {problem.modes(),
          [&](std::size_t j) { return Complex(std::exp(t * damping_of(problem, j))); }};
}

}  // namespace apint
