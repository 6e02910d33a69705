#pragma once

/// Exponential Runge–Kutta schemes, written as in the literature.

#include <vector>

#include "integrators/tableau.hpp"

namespace apint {

/// A sum of terms factor · φ_l(c z). The empty sum is 0.
struct PhiSum {
  struct Part {
    double factor;
    std::size_t l;
    double c;
  };
  std::vector<Part> parts{};
};

/// ψ_l(c) = c^l φ_l(c z), for l from 1 to 4.
PhiSum psi(int l, double c);
inline PhiSum phi(int l) {
  return psi(l, 1);
}

PhiSum operator*(double factor, PhiSum sum);
PhiSum operator+(PhiSum a, const PhiSum& b);
PhiSum operator-(PhiSum a, PhiSum b);

/// A stage at the node c. With d_j = N_j − N_1 it is e^(cz) u + h (ψ_1(c) N_1 + Σ_(j≥2) a_j d_j).
struct ExponentialStage {
  double c;
  std::vector<PhiSum> a{};  ///< From j = 2.
};

/// The stages from the second on, then the next u as one more at c = 1.
Tableau exponential_tableau(const std::vector<ExponentialStage>& stages);

}  // namespace apint
