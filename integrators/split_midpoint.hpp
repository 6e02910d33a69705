#pragma once

#include <utility>

#include "integrators/stepper.hpp"
#include "libcore/linear.hpp"

namespace apint {

/// Steps of the form: a linear map, a midpoint step of N, another linear map. The two maps
/// multiply to e^(hA), so between steps they are applied as one.
///
/// Time passes with the oscillation and stands still in the step of N. That keeps a resonant
/// forcing in phase with its wave, however long the step.
template <class V>
class SplitMidpoint {
 public:
  using Time = typename V::Time;

  /// `before` oscillates for the time `lead`.
  SplitMidpoint(const StepSetup<V>& setup, double lead, Vector before, Vector after)
      : nonlinear_(setup.nonlinear),
        h_(setup.step),
        lead_(lead),
        steps_(setup.steps),
        before_(std::move(before)),
        between_(steps_ > 1 ? linear_flow(setup.problem, h_) : Vector()),
        after_(std::move(after)),
        w_(before_.size()) {}

  void operator()(const Time& start, V& u) {
    u *= before_;
    for (std::int64_t j = 0; j < steps_; ++j) {
      step(start + (static_cast<double>(j) * h_ + lead_), j + 1 < steps_ ? between_ : after_, u);
    }
  }

 private:
  /// v = linear · (v + h N(v + (h/2) N(v)))
  void step(const Time& t, const Vector& linear, V& v) {
    const double h = h_;
    nonlinear_(t, v, w_);
    w_.assign([h](auto u, auto n) { return u + h / 2 * n; }, v, w_);
    nonlinear_(t, w_, w_);
    v.assign([h](auto e, auto u, auto n) { return simd::mul(e, u + h * n); }, linear, v, w_);
  }

  Term<V> nonlinear_;
  double h_, lead_;
  std::int64_t steps_;
  Vector before_, between_, after_;
  V w_;
};

}  // namespace apint
