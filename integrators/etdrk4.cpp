#include "integrators/methods.hpp"
#include "integrators/phi.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

/// The fourth-order exponential Runge–Kutta scheme of Cox and Matthews (2002).
class Etdrk4 {
 public:
  explicit Etdrk4(const MethodSetup& setup)
      : nonlinear_(setup.nonlinear), steps_(setup.steps), u_(setup.problem.modes()) {
    for (Vector* v : {&half_, &q_, &full_, &f1_, &f2_, &f3_, &a_, &b_, &nu_, &na_, &nb_, &nc_}) {
      *v = u_;
    }
    const double h = setup.step;
    for (std::size_t j = 0; j < u_.size(); ++j) {
      const Complex z = h * eigenvalue(setup.problem, j);
      const auto phi = phi_functions(z);
      const auto half_phi = phi_functions(z / 2.0);
      half_.modes()[j] = half_phi[0];
      q_.modes()[j] = h / 2 * half_phi[1];
      full_.modes()[j] = phi[0];
      f1_.modes()[j] = h * (phi[1] - 3.0 * phi[2] + 4.0 * phi[3]);
      f2_.modes()[j] = h * (2.0 * phi[2] - 4.0 * phi[3]);
      f3_.modes()[j] = h * (4.0 * phi[3] - phi[2]);
    }
  }

  void operator()(Modes u, int /*slice*/) {
    u_.copy_from(u);
    for (std::int64_t j = 0; j < steps_; ++j) step();
    u_.copy_to(u);
  }

 private:
  void step() {
    using simd::mul;
    const auto half_step = [](auto e, auto v, auto q, auto n) { return mul(e, v) + mul(q, n); };
    nonlinear_(u_.modes(), nu_.modes());
    // a = e^(hA/2) u + Q N(u), with Q = (h/2) φ1(hA/2)
    a_.assign(half_step, half_, u_, q_, nu_);
    nonlinear_(a_.modes(), na_.modes());
    // b = e^(hA/2) u + Q N(a)
    b_.assign(half_step, half_, u_, q_, na_);
    nonlinear_(b_.modes(), nb_.modes());
    // c = e^(hA/2) a + Q (2 N(b) − N(u)), stored over b
    b_.assign(
        [=](auto e, auto a, auto q, auto nb, auto nu) { return half_step(e, a, q, 2 * nb - nu); },
        half_, a_, q_, nb_, nu_);
    nonlinear_(b_.modes(), nc_.modes());
    // u = e^(hA) u + f1 N(u) + f2 (N(a) + N(b)) + f3 N(c)
    u_.assign([](auto e, auto u, auto f1, auto nu, auto f2, auto na, auto nb, auto f3,
                 auto nc) { return mul(e, u) + (mul(f1, nu) + mul(f2, na + nb) + mul(f3, nc)); },
              full_, u_, f1_, nu_, f2_, na_, nb_, f3_, nc_);
  }

  NonlinearTerm nonlinear_;
  std::int64_t steps_;
  Vector u_, a_, b_, nu_, na_, nb_, nc_;
  Vector half_, q_, full_, f1_, f2_, f3_;
};

}  // namespace

Method etdrk4_method() {
  return {.name = "etdrk4",
          .description = "exponential time differencing of Cox and Matthews",
          .order = 4,
          .stages = 4,
          .make = [](const MethodSetup& setup) -> Propagator { return Etdrk4(setup); }};
}

}  // namespace apint
