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
                   const Vector half_decay = decay(setup.problem, setup.step / 2);
                   Vector after = oscillation(setup.problem, setup.step);
                   after *= half_decay;
                   return SplitMidpoint(setup, 0, half_decay, after);
                 }));
}

}  // namespace apint
