#include "integrators/methods.hpp"
#include "integrators/phi.hpp"
#include "integrators/stepper.hpp"
#include "libcore/linear.hpp"

namespace apint {
namespace {

/// The fourth-order exponential Runge–Kutta scheme of Cox and Matthews (2002).
template <class V>
class Etdrk4 {
 public:
  explicit Etdrk4(const StepSetup<V>& setup) : nonlinear_(setup.nonlinear), h_(setup.step) {
    const std::size_t modes = setup.problem.modes();
    for (Vector* v : {&half_, &q_, &full_, &f1_, &f2_, &f3_}) *v = Vector(modes);
    for (V* v : {&a_, &b_, &nu_, &na_, &nb_, &nc_}) *v = V(modes);
    const double h = setup.step;
    for (std::size_t j = 0; j < modes; ++j) {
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

  void operator()(const typename V::Time& t, V& u) {
    using simd::mul;
    const double h = h_;
    const auto half_step = [](auto e, auto v, auto q, auto n) { return mul(e, v) + mul(q, n); };
    nonlinear_(t, u, nu_);
    // a = e^(hA/2) u + Q N(u), with Q = (h/2) φ1(hA/2)
    a_.assign(half_step, half_, u, q_, nu_);
    nonlinear_(t + h / 2, a_, na_);
    // b = e^(hA/2) u + Q N(a)
    b_.assign(half_step, half_, u, q_, na_);
    nonlinear_(t + h / 2, b_, nb_);
    // c = e^(hA/2) a + Q (2 N(b) − N(u)), stored over b
    b_.assign(
        [=](auto e, auto a, auto q, auto nb, auto nu) { return half_step(e, a, q, 2 * nb - nu); },
        half_, a_, q_, nb_, nu_);
    nonlinear_(t + h, b_, nc_);
    // u = e^(hA) u + f1 N(u) + f2 (N(a) + N(b)) + f3 N(c)
    u.assign([](auto e, auto v, auto f1, auto nu, auto f2, auto na, auto nb, auto f3,
                auto nc) { return mul(e, v) + (mul(f1, nu) + mul(f2, na + nb) + mul(f3, nc)); },
             full_, u, f1_, nu_, f2_, na_, nb_, f3_, nc_);
  }

 private:
  Term<V> nonlinear_;
  double h_;
  V a_, b_, nu_, na_, nb_, nc_;
  Vector half_, q_, full_, f1_, f2_, f3_;
};

}  // namespace

Method etdrk4_method() {
  return {.name = "etdrk4",
          .description = "exponential time differencing of Cox and Matthews",
          .order = 4,
          .stages = 4,
          .make = scheme([](const auto& setup) { return repeated(setup, Etdrk4(setup)); })};
}

}  // namespace apint
