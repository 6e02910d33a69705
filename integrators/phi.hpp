#pragma once

#include <array>

#include "apint/state.hpp"

namespace apint {

using PhiValues = std::array<Complex, 5>;

/// φ0(z) = e^z and φ_(k+1)(z) = (φ_k(z) − 1/k!)/z, up to φ4, for every z at which e^z is finite.
PhiValues phi_functions(Complex z);

}  // namespace apint
