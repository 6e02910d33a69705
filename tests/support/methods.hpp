#pragma once

#include "integrators/integrator.hpp"

namespace apint {

/// True for the methods that need steps shorter than the fastest time scale.
inline bool is_explicit(const Integrator& method) {
  return method.name == "euler" || method.name == "midpoint" || method.name == "rk4";
}

}  // namespace apint
