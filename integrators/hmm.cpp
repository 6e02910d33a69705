#include "integrators/methods.hpp"
#include "integrators/split_midpoint.hpp"

namespace apint {

/// v = e^(hD/2) u;  v += h N̄(v + (h/2) N̄(v));  u = e^(−hL/ε) e^(hD/2) v
Integrator hmm_method() {
  return builtin({.name = "hmm",
                  .description = "the asymptotic slow solver of Haut and Wingate; always averages",
                  .order = 1,
                  .stages = 2,
                  .averages_forward = true},
                 scheme([](const auto& setup) {
                   const auto half_decay = [&](double h) { return decay(setup.problem, h / 2); };
                   const auto after = [&](double h) {
                     Vector factors = oscillation(setup.problem, h);
                     return factors *= half_decay(h);
                   };
                   return SplitMidpoint(setup, 0 * setup.step, setup.diagonal(half_decay),
                                        setup.diagonal(after));
                 }));
}

}  // namespace apint
