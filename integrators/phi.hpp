#pragma once

#include <array>

#include "apint/state.hpp"

namespace apint {

/// φ0(z) = e^z and φ_{k+1}(z) = (φ_k(z) − 1/k!)/z for k < 3, accurate for every z with Re z ≤ 0.
std::array<Complex, 4> phi_functions(Complex z);

}  // namespace apint
