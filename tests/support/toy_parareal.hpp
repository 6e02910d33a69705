#pragma once

#include <vector>

#include "libcore/driver.hpp"

namespace apint {

/// u' = i (1 + |u|²) u + n/50 on slice n, by Euler steps.
inline Propagator euler(int steps) {
  return [steps](Modes u, int slice) {
    for (Complex& z : u) {
      for (int j = 0; j < steps; ++j) {
        z += 0.1 / steps * (Complex(0, 1 + std::norm(z)) * z + slice / 50.0);
      }
    }
  };
}

/// The fine solver's steps: 8 in its last grade, and one fewer in each before.
inline int graded_steps(int iteration, int grades) {
  return 8 - std::max(0, grades - iteration);
}

/// One Euler step as the coarse solver, and graded_steps() as the fine one.
inline Solvers euler_solvers(int grades = 1, int width = 1) {
  const auto coarse = [](std::span<const Crossing> batch, int) {
    for (const Crossing& crossing : batch) euler(1)(crossing.u, crossing.slice);
  };
  const auto fine = [grades](std::span<const Crossing> batch, int k) {
    for (const Crossing& crossing : batch)
      euler(graded_steps(k, grades))(crossing.u, crossing.slice);
  };
  return {.coarse = {coarse}, .fine = {fine, width, grades}};
}

/// Parareal with those solvers as its formula reads, with every slice redone in every iteration.
inline std::vector<State> textbook(const State& initial, int slices, int iterations, int grades) {
  const auto solved = [](int steps, State u, int slice) {
    euler(steps)(u, slice);
    return u;
  };
  std::vector<State> u(slices + 1, initial);
  for (int n = 0; n < slices; ++n) u[n + 1] = solved(1, u[n], n);
  for (int k = 1; k <= iterations; ++k) {
    const std::vector<State> old = u;
    for (int n = 0; n < slices; ++n) {
      const State f = solved(graded_steps(k, grades), old[n], n);
      const State g = solved(1, u[n], n);
      const State g_old = solved(1, old[n], n);
      for (std::size_t j = 0; j < f.size(); ++j) u[n + 1][j] = f[j] + (g[j] - g_old[j]);
    }
  }
  return u;
}

inline DriverOptions driver_options(int slices, int iterations, int schedule = 0) {
  DriverOptions options;
  options.slices = slices;
  options.iterations = iterations;
  options.schedule = schedule % 2 == 0 ? Schedule::pipelined : Schedule::bulk;
  return options;
}

/// Calls a function at each pause.
class OnPause : public Hook {
 public:
  explicit OnPause(std::function<void()> action) : action_(std::move(action)) {}
  void on_pause(bool /*iteration_ended*/) override { action_(); }

 private:
  std::function<void()> action_;
};

}  // namespace apint
