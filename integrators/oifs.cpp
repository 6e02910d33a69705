#include "integrators/methods.hpp"
#include "integrators/stepper.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

/// Classical RK4 on e^(−tA) u, restarted at each step and written so that only E = e^(hA/2)
/// appears, never its inverse.
template <class V, class Steps>
class Oifs {
 public:
  explicit Oifs(const StepSetup<V, Steps>& setup)
      : nonlinear_(setup.nonlinear),
        h_(setup.step),
        half_(setup.diagonal([&](double h) { return linear_flow(setup.problem, h / 2); })),
        stage_(half_.size()),
        k1_(stage_),
        k2_(stage_),
        k3_(stage_),
        k4_(stage_) {}

  void operator()(const typename V::Time& t, V& u) {
    using simd::mul;
    const auto h = h_;
    // k1 = N(u). From here on u and k1 are carried to the middle of the step.
    nonlinear_(t, u, k1_);
    u *= half_;
    k1_ *= half_;
    // k2 = N(E u + (h/2) E k1)
    stage_.assign([h](auto v, auto k) { return v + h / 2 * k; }, u, k1_);
    nonlinear_(t + h / 2, stage_, k2_);
    // k3 = N(E u + (h/2) k2)
    stage_.assign([h](auto v, auto k) { return v + h / 2 * k; }, u, k2_);
    nonlinear_(t + h / 2, stage_, k3_);
    // k4 = N(E (E u + h k3))
    stage_.assign([h](auto e, auto v, auto k) { return mul(e, v + h * k); }, half_, u, k3_);
    nonlinear_(t + h, stage_, k4_);
    // u = E (E u + (h/6)(E k1 + 2 k2 + 2 k3)) + (h/6) k4
    u.assign([w = h / 6](auto e, auto v, auto k1, auto k2, auto k3,
                         auto k4) { return mul(e, v + w * (k1 + 2 * (k2 + k3))) + w * k4; },
             half_, u, k1_, k2_, k3_, k4_);
  }

 private:
  Term<V> nonlinear_;
  typename Steps::Length h_;
  typename Steps::Diagonal half_;
  V stage_, k1_, k2_, k3_, k4_;
};

}  // namespace

Integrator oifs_method() {
  return builtin({.name = "oifs",
                  .description = "classical Runge-Kutta with Lawson's integrating factor",
                  .order = 4,
                  .stages = 4},
                 scheme([](const auto& setup) { return repeated(setup, Oifs(setup)); }));
}

}  // namespace apint
