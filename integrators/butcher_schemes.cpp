// Runge–Kutta schemes with constant weights. As A is diagonal, their stages are solved for u and
// the N_j beforehand, and they run on the same stepper as the exponential ones.

#include <algorithm>
#include <numeric>
#include <utility>

#include "integrators/methods.hpp"
#include "integrators/tableau.hpp"

namespace apint {
namespace {

/// The rows of a Butcher tableau from the second stage on, then the row of the next u.
using Butcher = std::vector<std::vector<double>>;

/// U_i = u + h Σ_j (on_linear_ij A U_j + on_nonlinear_ij N_j). A row of `on_linear` that reaches
/// the diagonal makes its stage implicit.
Tableau additive_tableau(const Butcher& on_linear, const Butcher& on_nonlinear) {
  std::vector<double> nodes{0};
  for (const auto& row : on_nonlinear)
    nodes.push_back(std::accumulate(row.begin(), row.end(), 0.0));
  nodes.pop_back();
  const auto weights = [on_linear, on_nonlinear](Complex z, Tableau::Weights& rows) {
    for (std::size_t i = 0; i < rows.size(); ++i) {
      std::vector<Complex>& row = rows[i];
      row[0] = 1.0 + on_linear[i][0] * z;
      std::copy(on_nonlinear[i].begin(), on_nonlinear[i].end(), row.begin() + 1);
      for (std::size_t j = 0; j < i; ++j) {
        for (std::size_t k = 0; k < rows[j].size(); ++k) {
          row[k] += on_linear[i][j + 1] * z * rows[j][k];
        }
      }
      if (on_linear[i].size() == i + 1) continue;
      for (Complex& weight : row) weight /= 1.0 - on_linear[i][i + 1] * z;
    }
  };
  return {std::move(nodes), weights};
}

Tableau explicit_tableau(const Butcher& rows) {
  return additive_tableau(rows, rows);
}

}  // namespace

Integrator imex_ars443_method() {
  return tableau_method("imex-ars443",
                        "semi-implicit Runge-Kutta (4,4,3) of Ascher, Ruuth and Spiteri", 3,
                        additive_tableau({{0, 1. / 2},
                                          {0, 1. / 6, 1. / 2},
                                          {0, -1. / 2, 1. / 2, 1. / 2},
                                          {0, 3. / 2, -3. / 2, 1. / 2, 1. / 2}},
                                         {{1. / 2},
                                          {11. / 18, 1. / 18},
                                          {5. / 6, -5. / 6, 1. / 2},
                                          {1. / 4, 7. / 4, 3. / 4, -7. / 4}}));
}

Integrator euler_method() {
  return tableau_method("euler", "the explicit Euler method on the whole right-hand side", 1,
                        explicit_tableau({{1}}));
}

Integrator midpoint_method() {
  return tableau_method("midpoint", "the explicit midpoint rule on the whole right-hand side", 2,
                        explicit_tableau({{1. / 2}, {0, 1}}));
}

Integrator rk4_method() {
  return tableau_method(
      "rk4", "classical Runge-Kutta on the whole right-hand side", 4,
      explicit_tableau({{1. / 2}, {0, 1. / 2}, {0, 0, 1}, {1. / 6, 1. / 3, 1. / 3, 1. / 6}}));
}

}  // namespace apint
