#include "integrators/phi.hpp"

#include <cmath>

namespace apint {

std::array<Complex, 4> phi_functions(Complex z) {
  if (std::norm(z) < 4) {
    // The recurrence would cancel. Sum φ3 = Σ z^j/(j+3)! and run the recurrence backwards.
    Complex sum = 1;
    for (int j = 28; j > 3; --j) sum = 1.0 + z * sum / static_cast<double>(j);
    const Complex phi3 = sum / 6.0;
    const Complex phi2 = 0.5 + z * phi3;
    return {std::exp(z), 1.0 + z * phi2, phi2, phi3};
  }
  // e^z − 1, in a form that keeps its digits near the zeros z = 2πi n.
  const double half_sine = std::sin(z.imag() / 2);
  const Complex expm1{std::expm1(z.real()) * std::cos(z.imag()) - 2 * half_sine * half_sine,
                      std::exp(z.real()) * std::sin(z.imag())};
  const Complex phi1 = expm1 / z;
  const Complex phi2 = (phi1 - 1.0) / z;
  return {std::exp(z), phi1, phi2, (phi2 - 0.5) / z};
}

}  // namespace apint
