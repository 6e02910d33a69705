#include "integrators/methods.hpp"
#include "integrators/split_midpoint.hpp"

namespace apint {

/// v = e^(hA/2) u;  v += h N(v + (h/2) N(v));  u = e^(hA/2) v
Integrator strang_method() {
  return builtin({.name = "strang",
                  .description = "Strang splitting, with a midpoint step of N",
                  .order = 2,
                  .stages = 2},
                 scheme([](const auto& setup) {
                   const auto half =
                       setup.diagonal([&](double h) { return linear_flow(setup.problem, h / 2); });
                   return SplitMidpoint(setup, setup.step / 2, half, half);
                 }));
}

}  // namespace apint
