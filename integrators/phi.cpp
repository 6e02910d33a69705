#include "integrators/phi.hpp"

#include <cmath>

namespace apint {

PhiValues phi_functions(Complex z) {
  constexpr std::array<double, 4> at_zero{1, 1, 1.0 / 2, 1.0 / 6};
  PhiValues phi{std::exp(z)};
  // The recurrence cancels upwards for small z, and downwards for large z.
  std::size_t known = 0;
  if (std::norm(z) >= 4) {
    // e^z − 1, in a form that keeps its digits near the zeros z = 2πi n.
    const double half_sine = std::sin(z.imag() / 2);
    const Complex expm1{std::expm1(z.real()) * std::cos(z.imag()) - 2 * half_sine * half_sine,
                        phi[0].imag()};
    phi[1] = expm1 / z;
    const std::size_t last = std::norm(z) >= 16 ? 4 : 2;
    for (known = 1; known < last; ++known) phi[known + 1] = (phi[known] - at_zero[known]) / z;
    if (known == 4) return phi;
  }
  // φ4 = Σ z^j/(j + 4)!
  Complex sum = 1;
  for (int j = 32; j > 4; --j) sum = 1.0 + z / static_cast<double>(j) * sum;
  phi[4] = sum / 24.0;
  for (std::size_t k = 3; k > known; --k) phi[k] = at_zero[k] + z * phi[k + 1];
  return phi;
}

}  // namespace apint
