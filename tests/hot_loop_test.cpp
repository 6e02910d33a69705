#include <new>

#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

namespace {

struct Calls {
  int exponentials = 0, allocations = 0;
};

Calls& calls() {
  static Calls counted;
  return counted;
}

}  // namespace

extern "C" {
__extension__ using CComplex = __complex__ double;

double __real_exp(double x);
CComplex __real_cexp(CComplex z);
void __real_sincos(double x, double* sine, double* cosine);
void* __real__Znwm(std::size_t size);
void* __real__ZnwmSt11align_val_t(std::size_t size, std::align_val_t alignment);

double __wrap_exp(double x) {
  ++calls().exponentials;
  return __real_exp(x);
}
CComplex __wrap_cexp(CComplex z) {
  ++calls().exponentials;
  return __real_cexp(z);
}
void __wrap_sincos(double x, double* sine, double* cosine) {
  ++calls().exponentials;
  __real_sincos(x, sine, cosine);
}
void* __wrap__Znwm(std::size_t size) {
  ++calls().allocations;
  return __real__Znwm(size);
}
void* __wrap__ZnwmSt11align_val_t(std::size_t size, std::align_val_t alignment) {
  ++calls().allocations;
  return __real__ZnwmSt11align_val_t(size, alignment);
}
}

namespace apint {

TEST_CASE("A fixed step allocates nothing and computes no exponential") {
  const Problem problem = shallow_water(0.01, 32);
  const auto averaging =
      GENERATE(std::optional<Averaging>(),
               Averaging{.window = 0.1, .samples = 30, .evaluation = Evaluation::quadrature},
               Averaging{.window = 0.1, .samples = 30, .evaluation = Evaluation::triads},
               Averaging{.window = 0.1, .samples = 30, .mean_correction = {{0.2, 60}}});
  for (const Integrator& method : builtin_methods()) {
    if (method.adaptive) continue;
    State u = smooth_state(problem);
    calls() = {};
    const Solver solver(problem,
                        {.method = method, .step = 1e-3, .averaging = averaging, .lanes = true});
    const Propagator slice = solver.propagator(0.01);
    const SliceSolver in_lanes = solver.slice_solver(0.01);
    const Crossing crossing{u, 1, 0.01};
    const Calls in_setup = std::exchange(calls(), {});
    slice(u, 0);
    in_lanes.advance({&crossing, 1}, 1);
    const Calls in_steps = calls();
    CAPTURE(method.name);
    CHECK(in_setup.allocations > 0);  // So the counting works.
    if (method.name == "strang") CHECK(in_setup.exponentials > 0);
    CHECK(in_steps.allocations == 0);
    CHECK(in_steps.exponentials == 0);
  }
}

}  // namespace apint
