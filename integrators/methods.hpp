#pragma once

#include <vector>

#include "integrators/integrator.hpp"

namespace apint {

/// Every built-in method. A new one is a file or a tableau in this folder, and a line here.
#define APINT_METHODS(X) \
  X(strang)              \
  X(etdrk4)              \
  X(oifs)                \
  X(hmm)                 \
  X(odeint)              \
  X(etd1)                \
  X(etdrk2)              \
  X(krogstad)            \
  X(hochbruck_ostermann) \
  X(luan_ostermann)      \
  X(imex_ars443)         \
  X(euler)               \
  X(midpoint)            \
  X(rk4)

#define APINT_DECLARE_METHOD(name) Integrator name##_method();
APINT_METHODS(APINT_DECLARE_METHOD)
#undef APINT_DECLARE_METHOD

inline std::vector<Integrator> builtin_methods() {
#define APINT_LIST_METHOD(name) name##_method(),
  return {APINT_METHODS(APINT_LIST_METHOD)};
#undef APINT_LIST_METHOD
}

}  // namespace apint
