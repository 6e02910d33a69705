#pragma once

#include <vector>

#include "libcore/equation/magnitudes.hpp"
#include "libcore/equation/matrix.hpp"
#include "libcore/symbols.hpp"

namespace apint {

/// A matrix as V (diag(d − iω) + R) V⁻¹, where the remainder R is nearly always 0.
struct Eigenbasis {
  std::vector<double> frequencies{}, damping{};
  /// V and V⁻¹
  Dense vectors{}, inverse{};
  /// The entries of R.
  std::vector<Symbols::Coupling> couplings{};
};

/// Of −L, for a skew-Hermitian L of at most `most_fields` rows. V is unitary. Checkpoints hold
/// modes, so its columns must keep their order and phases.
Eigenbasis unitary_eigenbasis(const Dense& linear);

/// Of any square matrix. Modes that V could part only at the cost of many digits stay coupled. If
/// the matrix is real, so are its three parts V diag(d) V⁻¹, V diag(iω) V⁻¹ and V R V⁻¹.
Eigenbasis general_eigenbasis(const Dense& matrix, const Magnitudes& magnitudes);

}  // namespace apint
