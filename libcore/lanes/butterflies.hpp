#pragma once

/// Short Fourier transforms of each lane, unrolled into plain arithmetic without shuffles.
/// `Sign` is that of the exponent: y_k = Σ_j x_j e^(Sign · 2πi jk/N).

#include <array>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <type_traits>
#include <utility>

#include "libcore/lanes/batch.hpp"

namespace apint::simd {

/// Calls body(0), …, body(N − 1), each with a constant.
template <int N, class Body>
APINT_INLINE void unrolled(Body&& body) {
  [&]<int... i>(std::integer_sequence<int, i...>) APINT_INLINE_LAMBDA {
    (body(std::integral_constant<int, i>{}), ...);
  }
  (std::make_integer_sequence<int, N>{});
}

/// cos(2π k/n), which the standard library does not give at compile time.
constexpr long double cos_of_turn(int k, int n) {
  k = (k % n + n) % n;
  const long double x = 2 * std::numbers::pi_v<long double> * (2 * k > n ? n - k : k) / n;
  long double sum = 1;
  for (int j = 40; j > 0; j -= 2) sum = 1 - sum * x * x / (j * (j - 1));
  return sum;
}

constexpr long double sin_of_turn(int k, int n) {
  return cos_of_turn(4 * k - n, 4 * n);
}

/// e^(2πi K/N) z. The real factor is applied last, so that it fuses with the next addition.
template <int K, int N>
APINT_INLINE Lanes turned(Lanes z) {
  constexpr int k = (K % N + N) % N;
  constexpr long double c = cos_of_turn(k, N);
  constexpr long double s = sin_of_turn(k, N);
  if constexpr (4 * k % N == 0) {
    const Lanes upright = 2 * k % N == 0 ? z : times_i(z);
    return 2 * k < N ? upright : -upright;
  } else if constexpr (c * c >= s * s) {
    return static_cast<double>(c) * (z + static_cast<double>(s / c) * times_i(z));
  } else {
    return static_cast<double>(s) * (times_i(z) + static_cast<double>(c / s) * z);
  }
}

template <int N>
using Column = std::array<Lanes, N>;

template <int Sign, int N>
APINT_INLINE Column<N> dft(const Column<N>& x);

/// For an odd prime.
template <int Sign, int N>
APINT_INLINE Column<N> dft_by_pairs(const Column<N>& x) {
  Column<N> y;
  y[0] = x[0];
  unrolled<N / 2>([&](auto j) APINT_INLINE_LAMBDA { y[0] += x[j + 1] + x[N - 1 - j]; });
  unrolled<N / 2>([&](auto before) APINT_INLINE_LAMBDA {
    constexpr int k = before + 1;
    constexpr long double sine = sin_of_turn(k, N);
    Lanes even = x[0];
    Lanes odd = x[1] - x[N - 1];
    unrolled<N / 2>([&](auto i) APINT_INLINE_LAMBDA {
      constexpr int j = i + 1;
      constexpr auto c = static_cast<double>(cos_of_turn(j * k, N));
      constexpr auto s = static_cast<double>(sin_of_turn(j * k, N) / sine);
      even += c * (x[j] + x[N - j]);
      if (j > 1) odd += s * (x[j] - x[N - j]);
    });
    y[k] = even + static_cast<double>(Sign * sine) * times_i(odd);
    y[N - k] = even - static_cast<double>(Sign * sine) * times_i(odd);
  });
  return y;
}

/// For a length P Q. Factors without a common divisor need no twiddles (Good and Thomas).
template <int Sign, int P, int Q>
APINT_INLINE Column<P * Q> dft_by_factors(const Column<P * Q>& x) {
  constexpr int n = P * Q;
  constexpr bool coprime = std::gcd(P, Q) == 1;
  std::array<Column<P>, Q> inner;
  unrolled<Q>([&](auto q) APINT_INLINE_LAMBDA {
    unrolled<P>([&](auto p)
                    APINT_INLINE_LAMBDA { inner[q][p] = x[(Q * p + (coprime ? P : 1) * q) % n]; });
    inner[q] = dft<Sign, P>(inner[q]);
  });
  Column<n> y;
  unrolled<P>([&](auto p) APINT_INLINE_LAMBDA {
    constexpr int k = p;
    Column<Q> outer;
    unrolled<Q>([&](auto q) APINT_INLINE_LAMBDA {
      constexpr int twiddle = coprime ? 0 : Sign * k * q;
      outer[q] = turned<twiddle, n>(inner[q][k]);
    });
    outer = dft<Sign, Q>(outer);
    unrolled<Q>([&](auto q)
                    APINT_INLINE_LAMBDA { y[k + P * q] = outer[coprime ? (k + P * q) % Q : q]; });
  });
  return y;
}

template <int Sign, int N>
APINT_INLINE Column<N> dft(const Column<N>& x) {
  if constexpr (N == 1) {
    return x;
  } else if constexpr (N == 2) {
    return {x[0] + x[1], x[0] - x[1]};
  } else if constexpr (N == 3 || N == 5) {
    return dft_by_pairs<Sign, N>(x);
  } else if constexpr (N % 3 == 0 || N % 5 == 0) {
    constexpr int odd = N % 3 == 0 ? 3 : 5;
    return dft_by_factors<Sign, odd, N / odd>(x);
  } else {
    return dft_by_factors<Sign, N / 2, 2>(x);
  }
}

/// The wavenumbers 0 … N/2 of N real values, N a power of 2. Of the two ends, only the real parts
/// count.
template <int N>
using Spectrum = std::array<Lanes, N / 2 + 1>;

/// The spectra of the even and of the odd points.
template <int N>
APINT_INLINE void split(const Spectrum<N>& x, Spectrum<N / 2>& even, Spectrum<N / 2>& odd) {
  even[0] = {x[0].re + x[N / 2].re, Pack{}};
  odd[0] = {x[0].re - x[N / 2].re, Pack{}};
  even[N / 4] = {x[N / 4].re + x[N / 4].re, Pack{}};
  odd[N / 4] = {-(x[N / 4].im + x[N / 4].im), Pack{}};
  unrolled<N / 4 - 1>([&](auto before) APINT_INLINE_LAMBDA {
    constexpr int k = before + 1;
    even[k] = x[k] + conj(x[N / 2 - k]);
    constexpr Complex w(static_cast<double>(cos_of_turn(k, N)),
                        static_cast<double>(sin_of_turn(k, N)));
    const Lanes z = x[k] - conj(x[N / 2 - k]);
    odd[k] = 8 * k == N ? turned<k, N>(z) : mul(w, z);
  });
}

/// The way back, times 2.
template <int N>
APINT_INLINE Spectrum<N> join(const Spectrum<N / 2>& even, const Spectrum<N / 2>& odd) {
  Spectrum<N> x;
  x[0] = {even[0].re + odd[0].re, Pack{}};
  x[N / 2] = {even[0].re - odd[0].re, Pack{}};
  x[N / 4] = {even[N / 4].re, -odd[N / 4].re};
  unrolled<N / 4 - 1>([&](auto before) APINT_INLINE_LAMBDA {
    constexpr int k = before + 1;
    const Lanes z = turned<-k, N>(odd[k]);
    x[k] = even[k] + z;
    x[N / 2 - k] = {even[k].re - z.re, z.im - even[k].im};
  });
  return x;
}

/// Takes a spectrum to its N points, replaces each value by at_point(j, value), and returns N times
/// the spectrum of the outcome. Half of this goes away if its input or its output is not used.
template <int N, int First = 0, int Step = 1, class AtPoint>
APINT_INLINE Spectrum<N> through_grid(const Spectrum<N>& x, AtPoint&& at_point) {
  if constexpr (N == 2) {
    const Pack a = at_point(First, x[0].re + x[1].re);
    const Pack b = at_point(First + Step, x[0].re - x[1].re);
    return {Lanes{a + b, Pack{}}, Lanes{a - b, Pack{}}};
  } else {
    Spectrum<N / 2> even, odd;
    split<N>(x, even, odd);
    even = through_grid<N / 2, First, 2 * Step>(even, at_point);
    odd = through_grid<N / 2, First + Step, 2 * Step>(odd, at_point);
    return join<N>(even, odd);
  }
}

}  // namespace apint::simd
