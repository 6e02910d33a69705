#pragma once

#include <utility>

#include "apint/program.hpp"
#include "libcore/linear.hpp"

namespace apint {

/// Steps of the form: a linear map, a midpoint step of N, another linear map. The two maps
/// multiply to e^(hA), so between steps they are applied as one.
class SplitMidpoint {
 public:
  SplitMidpoint(const MethodSetup& setup, Vector before, Vector after)
      : nonlinear_(setup.nonlinear),
        h_(setup.step),
        steps_(setup.steps),
        before_(std::move(before)),
        between_(linear_flow(setup.problem, h_)),
        after_(std::move(after)),
        v_(before_.size()),
        midpoint_(v_),
        slope_(v_) {}

  void operator()(Modes u, int /*slice*/) {
    v_.copy_from(u);
    v_ *= before_;
    for (std::int64_t j = 1; j < steps_; ++j) step(between_);
    step(after_);
    v_.copy_to(u);
  }

 private:
  /// v = linear · (v + h N(v + (h/2) N(v)))
  void step(const Vector& linear) {
    const double h = h_;
    nonlinear_(v_.modes(), slope_.modes());
    midpoint_.assign([h](auto v, auto n) { return v + h / 2 * n; }, v_, slope_);
    nonlinear_(midpoint_.modes(), slope_.modes());
    v_.assign([h](auto e, auto v, auto n) { return simd::mul(e, v + h * n); }, linear, v_, slope_);
  }

  NonlinearTerm nonlinear_;
  double h_;
  std::int64_t steps_;
  Vector before_, between_, after_;
  Vector v_, midpoint_, slope_;
};

}  // namespace apint
