#pragma once

/// What an eigenbasis has lost of its matrix. A Schur form is only accurate beside the fastest
/// rate, so a slow one can drown in its rounding.

#include <vector>

#include "libcore/equation/eigenbasis.hpp"

namespace apint {

/// What errors are measured against.
struct Yardsticks {
  /// The size of each unknown.
  Eigen::VectorXd sizes;
  /// An error in a rate acts for no longer than the inverse of this.
  double slowest_rate;
};

/// The most by which the way to the modes and back magnifies rounding.
double condition_of(const Eigenbasis& basis, const Eigen::VectorXd& sizes);

/// The entries of V⁻¹ a V − diag(d − iω) − R, found in twice the precision, that change the
/// solution by more than `tolerance` of its size, and exceed the rounding of a's own entries.
std::vector<Symbols::Coupling> lost_entries(const Dense& a, const Eigenbasis& basis,
                                            const Yardsticks& yardsticks, double tolerance);

/// Adds the diagonal ones to the rates, and the others to R.
void restore(const std::vector<Symbols::Coupling>& entries, Eigenbasis& basis);

}  // namespace apint
