#include "integrators/methods.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

/// Classical RK4 on e^(−tA) u, restarted at each step and written so that only E = e^(hA/2)
/// appears, never its inverse.
class Oifs {
 public:
  explicit Oifs(const MethodSetup& setup)
      : nonlinear_(setup.nonlinear),
        h_(setup.step),
        steps_(setup.steps),
        half_(linear_flow(setup.problem, h_ / 2)),
        u_(half_.size()),
        stage_(u_),
        k1_(u_),
        k2_(u_),
        k3_(u_),
        k4_(u_) {}

  void operator()(Modes u, int /*slice*/) {
    u_.copy_from(u);
    for (std::int64_t j = 0; j < steps_; ++j) step();
    u_.copy_to(u);
  }

 private:
  void step() {
    using simd::mul;
    const double h = h_;
    // k1 = N(u). From here on u and k1 are carried to the middle of the step.
    nonlinear_(u_.modes(), k1_.modes());
    u_ *= half_;
    k1_ *= half_;
    // k2 = N(E u + (h/2) E k1)
    stage_.assign([h](auto u, auto k) { return u + h / 2 * k; }, u_, k1_);
    nonlinear_(stage_.modes(), k2_.modes());
    // k3 = N(E u + (h/2) k2)
    stage_.assign([h](auto u, auto k) { return u + h / 2 * k; }, u_, k2_);
    nonlinear_(stage_.modes(), k3_.modes());
    // k4 = N(E (E u + h k3))
    stage_.assign([h](auto e, auto u, auto k) { return mul(e, u + h * k); }, half_, u_, k3_);
    nonlinear_(stage_.modes(), k4_.modes());
    // u = E (E u + (h/6)(E k1 + 2 k2 + 2 k3)) + (h/6) k4
    u_.assign([w = h / 6](auto e, auto u, auto k1, auto k2, auto k3,
                          auto k4) { return mul(e, u + w * (k1 + 2 * (k2 + k3))) + w * k4; },
              half_, u_, k1_, k2_, k3_, k4_);
  }

  NonlinearTerm nonlinear_;
  double h_;
  std::int64_t steps_;
  Vector half_;
  Vector u_, stage_, k1_, k2_, k3_, k4_;
};

}  // namespace

Method oifs_method() {
  return {.name = "oifs",
          .description = "classical Runge-Kutta with Lawson's integrating factor",
          .order = 4,
          .stages = 4,
          .make = [](const MethodSetup& setup) -> Propagator { return Oifs(setup); }};
}

}  // namespace apint
