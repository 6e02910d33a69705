#pragma once

#include <boost/fusion/container/generation/make_vector.hpp>
#include <boost/numeric/odeint/stepper/explicit_error_generic_rk.hpp>

#include "libcore/vector.hpp"

/// RK8(7)13M of Prince and Dormand (J. Comput. Appl. Math. 7, 1981), as a Boost.Odeint stepper.
///
/// Odeint's own high-order pair, Fehlberg 7(8), estimates no error at all where the right-hand
/// side depends on t alone. With an integrating factor that is nearly so, and more as ε shrinks.
namespace apint::prince_dormand {

inline constexpr std::size_t stages = 13;

using Stepper =
    boost::numeric::odeint::explicit_error_generic_rk<stages, 8, 8, 7, AlignedVector<double>>;

/// Odeint's arrays are boost::array before Boost 1.85, and std::array since.
template <std::size_t size, template <class, std::size_t> class Array>
Array<double, size> resized(const Array<double, stages>&);
template <std::size_t size>
using Row = decltype(resized<size>(Stepper::coef_b_type()));

template <class... Entries>
Row<sizeof...(Entries)> row(Entries... entries) {
  return {{static_cast<double>(entries)...}};
}

inline Row<stages> nodes() {
  return row(0, 1. / 18, 1. / 12, 1. / 8, 5. / 16, 3. / 8, 59. / 400, 93. / 200,
             5490023248. / 9719169821., 13. / 20, 1201146811. / 1299019798, 1, 1);
}

inline Stepper make_stepper() {
  const Stepper::coef_a_type a = boost::fusion::make_vector(
      row(1. / 18), row(1. / 48, 1. / 16), row(1. / 32, 0, 3. / 32),
      row(5. / 16, 0, -75. / 64, 75. / 64), row(3. / 80, 0, 0, 3. / 16, 3. / 20),
      row(29443841. / 614563906, 0, 0, 77736538. / 692538347, -28693883. / 1125000000,
          23124283. / 1800000000),
      row(16016141. / 946692911, 0, 0, 61564180. / 158732637, 22789713. / 633445777,
          545815736. / 2771057229., -180193667. / 1043307555),
      row(39632708. / 573591083, 0, 0, -433636366. / 683701615, -421739975. / 2616292301.,
          100302831. / 723423059, 790204164. / 839813087, 800635310. / 3783071287.),
      row(246121993. / 1340847787, 0, 0, -37695042795. / 15268766246., -309121744. / 1061227803,
          -12992083. / 490766935, 6005943493. / 2108947869, 393006217. / 1396673457,
          123872331. / 1001029789),
      row(-1028468189. / 846180014, 0, 0, 8478235783. / 508512852, 1311729495. / 1432422823,
          -10304129995. / 1701304382, -48777925059. / 3047939560., 15336726248. / 1032824649,
          -45442868181. / 3398467696., 3065993473. / 597172653),
      row(185892177. / 718116043, 0, 0, -3185094517. / 667107341, -477755414. / 1098053517,
          -703635378. / 230739211, 5731566787. / 1027545527, 5232866602. / 850066563,
          -4093664535. / 808688257, 3962137247. / 1805957418, 65686358. / 487910083),
      row(403863854. / 491063109, 0, 0, -5068492393. / 434740067, -411421997. / 543043805,
          652783627. / 914296604, 11173962825. / 925320556, -13158990841. / 6184727034.,
          3936647629. / 1978049680, -160528059. / 685178525, 248638103. / 1413531060, 0));
  const auto eighth =
      row(14005451. / 335480064, 0, 0, 0, 0, -59238493. / 1068277825, 181606767. / 758867731,
          561292985. / 797845732, -1041891430. / 1371343529, 760417239. / 1151165299,
          118820643. / 751138087, -528747749. / 2220607170., 1. / 4);
  auto difference =
      row(13451932. / 455176623, 0, 0, 0, 0, -808719846. / 976000145, 1757004468. / 5645159321.,
          656045339. / 265891186, -3867574721. / 1518517206, 465885868. / 322736535,
          53011238. / 667516719, 2. / 45, 0);
  for (std::size_t j = 0; j < stages; ++j) difference[j] = eighth[j] - difference[j];
  return {a, eighth, difference, nodes()};
}

}  // namespace apint::prince_dormand
