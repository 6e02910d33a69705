#pragma once

/// One stepper for every Runge–Kutta scheme whose weights are functions of z = hA.

#include <functional>
#include <string>
#include <vector>

#include "integrators/integrator.hpp"

namespace apint {

/// With U_1 = u and N_j = N(t + c_j h, U_j), stage i is U_i = e_i(z) u + h Σ_(j<i) a_ij(z) N_j.
/// One more such row gives the next u.
struct Tableau {
  /// The weights e_i, a_i1, a_i2, … of each row from the second on.
  using Weights = std::vector<std::vector<Complex>>;

  std::vector<double> nodes;  ///< c
  /// Fills in rows that have their sizes and hold zeros.
  std::function<void(Complex z, Weights& rows)> weights;
};

/// Throws std::logic_error for more stages than the stepper is compiled for.
Integrator tableau_method(std::string name, std::string description, int order,
                          const Tableau& tableau);

}  // namespace apint
