#pragma once

/// How a built-in method is written: once, as a template over V, which is Vector for one state and
/// Batch for a state in each lane.

#include <cstdint>
#include <functional>
#include <utility>

#include "integrators/integrator.hpp"
#include "libcore/lanes/batch.hpp"

namespace apint {

/// As MethodSetup.
template <class V>
struct StepSetup {
  const Problem& problem;
  Term<V> nonlinear{};
  double step = 0;
  std::int64_t steps = 1;
  double tolerance = 0;
};

/// Advances u across the slice that begins at `start`.
template <class V>
using Stepper = std::function<void(const typename V::Time& start, V& u)>;

/// The stepper that calls step(t, u) for each step of a slice.
template <class V, class Step>
Stepper<V> repeated(const StepSetup<V>& setup, Step step) {
  return [step = std::move(step), h = setup.step, steps = setup.steps](
             const typename V::Time& start, V& u) mutable {
    for (std::int64_t j = 0; j < steps; ++j) step(start + static_cast<double>(j) * h, u);
  };
}

/// Makes the steppers of a built-in method.
struct Scheme {
  std::function<Stepper<Vector>(const StepSetup<Vector>&)> single{};
  /// None for a method whose lanes would each take their own steps.
  std::function<Stepper<Batch>(const StepSetup<Batch>&)> batch{};
};

inline Integrator builtin(Method method, Scheme scheme) {
  method.knows_time = true;
  return {std::move(method), std::make_shared<const Scheme>(std::move(scheme))};
}

/// From a function that takes a StepSetup<V> of either kind.
template <class Make>
Scheme scheme(Make make) {
  return {make, make};
}

/// evaluate(t, u, out), whose `u` and `out` must not overlap, as a term on so many modes.
template <class Evaluate>
Term<Vector> vector_term(std::size_t modes, Evaluate evaluate) {
  return [evaluate = std::move(evaluate), spare = Vector(modes)](const double& t, const Vector& u,
                                                                 Vector& out) mutable {
    evaluate(t, u.modes(), (&u == &out ? spare : out).modes());
    if (&u == &out) std::swap(out, spare);
  };
}

}  // namespace apint
