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
template <class V, class Steps>
class SplitMidpoint {
 public:
  using Time = typename V::Time;
  using Length = typename Steps::Length;
  using Diagonal = typename Steps::Diagonal;

  /// `before` oscillates for the time `lead`.
  SplitMidpoint(const StepSetup<V, Steps>& setup, Length lead, Diagonal before, Diagonal after)
      : nonlinear_(setup.nonlinear),
        h_(setup.step),
        lead_(lead),
        steps_(setup.steps),
        before_(std::move(before)),
        between_(steps_.most() > 1
                     ? setup.diagonal([&](double h) { return linear_flow(setup.problem, h); })
                     : Diagonal()),
        after_(std::move(after)),
        w_(before_.size()) {}

  void operator()(const Time& start, V& u) {
    u *= before_;
    for (std::int64_t j = 0; j < steps_.most(); ++j) {
      step(start + (static_cast<double>(j) * h_ + lead_), steps_.factor_after(j, between_, after_),
           u);
      steps_.after_step(j, u);
    }
    steps_.finish(u);
  }

 private:
  /// v = linear · (v + h N(v + (h/2) N(v)))
  void step(const Time& t, const Diagonal& linear, V& v) {
    const Length h = h_;
    nonlinear_(t, v, w_);
    w_.assign([h](auto u, auto n) { return u + h / 2 * n; }, v, w_);
    nonlinear_(t, w_, w_);
    v.assign([h](auto e, auto u, auto n) { return simd::mul(e, u + h * n); }, linear, v, w_);
  }

  Term<V> nonlinear_;
  Length h_, lead_;
  Steps steps_;
  Diagonal before_, between_, after_;
  V w_;
};

}  // namespace apint
