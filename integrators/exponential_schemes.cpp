// Each line of a tableau is a node c_i with a_i2, a_i3, …, and the last is 1 with b_2, b_3, ….

#include "integrators/exponential_tableau.hpp"
#include "integrators/methods.hpp"

namespace apint {
namespace {

constexpr double half = 0.5;

/// The last line of two schemes.
ExponentialStage simpson() {
  const PhiSum middle = 2 * phi(2) - 4 * phi(3);
  return {1, {middle, middle, 4 * phi(3) - phi(2)}};
}

}  // namespace

Integrator etd1_method() {
  return tableau_method("etd1", "the exponential Euler method", 1, exponential_tableau({{1}}));
}

Integrator etdrk2_method() {
  return tableau_method("etdrk2", "the exponential trapezoidal rule of Cox and Matthews", 2,
                        exponential_tableau({{1}, {1, {phi(2)}}}));
}

Integrator etdrk4_method() {
  return tableau_method("etdrk4", "exponential time differencing of Cox and Matthews", 4,
                        exponential_tableau({{half},  //
                                             {half, {psi(1, half)}},
                                             {1, {{}, 2 * psi(1, half)}},
                                             simpson()}));
}

Integrator krogstad_method() {
  return tableau_method("krogstad", "Krogstad's exponential Runge-Kutta scheme", 4,
                        exponential_tableau({{half},  //
                                             {half, {4 * psi(2, half)}},
                                             {1, {{}, 2 * phi(2)}},
                                             simpson()}));
}

Integrator hochbruck_ostermann_method() {
  const PhiSum alpha = 0.25 * phi(2) - phi(3) + 2 * psi(2, half) - 4 * psi(3, half);
  return tableau_method(
      "hochbruck-ostermann", "exponential Runge-Kutta of stiff order 4, in five stages", 4,
      exponential_tableau({{half},
                           {half, {4 * psi(2, half)}},
                           {1, {phi(2), phi(2)}},
                           {half, {alpha, alpha, psi(2, half) - alpha}},
                           {1, {{}, {}, 4 * phi(3) - phi(2), 4 * phi(2) - 8 * phi(3)}}}));
}

Integrator luan_ostermann_method() {
  constexpr double c6 = 1. / 5;
  constexpr double c7 = 2. / 3;
  const PhiSum a53 = 16 * psi(3, half) - 2 * psi(2, half);
  const PhiSum a54 = 8 * psi(2, half) - 32 * psi(3, half);
  const PhiSum alpha = 8 * psi(2, c6) - 32 * psi(3, c6);
  const PhiSum a75 = 125. / 1944 * alpha - 4. / 3 * psi(2, c7) + 40. / 3 * psi(3, c7);
  const PhiSum a76 = 3125. / 3888 * alpha + 25. / 3 * psi(2, c7) - 100. / 3 * psi(3, c7);
  const PhiSum gamma = 5. / 32 * alpha - 25. / 28 * psi(2, c6) + 81. / 175 * psi(2, c7) -
                       162. / 25 * psi(3, c7) + 150. / 7 * psi(4, c6) + 972. / 35 * psi(4, c7) +
                       6 * phi(4);
  const PhiSum a85 = -16. / 3 * phi(2) + 208. / 3 * phi(3) - 40 * gamma;
  const PhiSum a86 = 250. / 21 * phi(2) - 250. / 3 * phi(3) + 250. / 7 * gamma;
  const PhiSum a87 = 27. / 14 * phi(2) - 27 * phi(3) + 135. / 7 * gamma;
  const PhiSum b6 = 1. / 14 * (125 * phi(2) - 625 * phi(3) + 1125 * phi(4));
  const PhiSum b7 = -27. / 14 * phi(2) + 162. / 7 * phi(3) - 405. / 7 * phi(4);
  const PhiSum b8 = half * (phi(2) - 13 * phi(3) + 45 * phi(4));
  return tableau_method(
      "luan-ostermann", "exponential Runge-Kutta of stiff order 5, in eight stages", 5,
      exponential_tableau({{half},
                           {half, {2 * psi(2, half)}},
                           {0.25, {{}, 2 * psi(2, 0.25)}},
                           {half, {{}, a53, a54}},
                           {c6, {{}, {}, alpha, 16 * psi(3, c6) - 2 * psi(2, c6)}},
                           {c7, {{}, {}, -125. / 162 * alpha, a75, a76}},
                           {1, {{}, {}, {}, a85, a86, a87}},
                           {1, {{}, {}, {}, {}, b6, b7, b8}}}));
}

}  // namespace apint
