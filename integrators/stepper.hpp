#pragma once

/// How a built-in method is written: once, as a template over V, which is Vector for one state and
/// Batch for a state in each lane, and over the kind of its steps.

#include <cstdint>
#include <functional>
#include <utility>

#include "integrators/integrator.hpp"
#include "integrators/steps.hpp"

namespace apint {

/// As MethodSetup.
template <class V, class Steps = EqualSteps>
struct StepSetup {
  const Problem& problem;
  Term<V> nonlinear{};
  typename Steps::Length step{};
  Steps steps;
  double tolerance = 0;

  /// The factors that `for_length` gives for the length of a step.
  [[nodiscard]] typename Steps::Diagonal diagonal(const auto& for_length) const {
    return Steps::diagonal(step, for_length);
  }
};

/// Advances u across the slice that begins at `start`.
template <class V>
using Stepper = std::function<void(const typename V::Time& start, V& u)>;

/// The stepper that calls step(t, u) for each step of a slice.
template <class V, class Steps, class Step>
Stepper<V> repeated(const StepSetup<V, Steps>& setup, Step step) {
  return [step = std::move(step), h = setup.step, steps = setup.steps](
             const typename V::Time& start, V& u) mutable {
    for (std::int64_t j = 0; j < steps.most(); ++j) {
      step(start + static_cast<double>(j) * h, u);
      steps.after_step(j, u);
    }
    steps.finish(u);
  };
}

/// Makes the steppers of a built-in method.
struct Scheme {
  std::function<Stepper<Vector>(const StepSetup<Vector>&)> single{};
  /// An adaptive method has neither of these.
  std::function<Stepper<Batch>(const StepSetup<Batch>&)> batch{};
  std::function<Stepper<Batch>(const StepSetup<Batch, StepsByLane>&)> unequal_batch{};
};

inline Integrator builtin(Method method, Scheme scheme) {
  method.knows_time = true;
  return {std::move(method), std::make_shared<const Scheme>(std::move(scheme))};
}

/// From a function that takes a StepSetup of any kind.
template <class Make>
Scheme scheme(Make make) {
  return {make, make, make};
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
