#pragma once

/// The pointwise function f of a quadratic term, as a polynomial.

#include <cstddef>
#include <vector>

#include "libcore/symbols.hpp"

namespace apint {

/// The term c q_a q_b of f's result r, with a ≤ b. One past the last argument stands the number 1.
struct Monomial {
  std::size_t result, a, b;
  Complex c;
};

/// The part of f that varies as e^(i shift·x), with the shift counted from 0 round the padded
/// grid. Without coefficients in x there is only the shift 0.
struct Harmonic {
  Symbols::Wave shift{};
  std::vector<Monomial> monomials{};
  bool has_products = false;  ///< False if all monomials are linear or constant.
};

/// True if f behaves as a polynomial of degree 2 at most in its arguments, small and large.
bool acts_quadratic(const Symbols& symbols);

/// Reads the monomials off the values of f, which must be such a polynomial and have no signals.
std::vector<Harmonic> harmonics_of(const Symbols& symbols);

}  // namespace apint
