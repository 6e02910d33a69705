#pragma once

#include "libcore/equation/matrix.hpp"

namespace apint {

/// A matrix as Q T Q⁻¹, with T upper triangular. For a complex matrix Q is unitary.
///
/// For a real one, Q is orthogonal times a 2 × 2 block for each pair of complex eigenvalues, so
/// that its columns are real or come in conjugate pairs. Where such a block would be nearly
/// singular it is a rotation instead, and a small entry stays just below the diagonal of T.
struct SchurForm {
  Dense t, q, q_inverse;
};

/// No block of Q has a condition number much above `worst_condition`. Throws
/// std::invalid_argument if the iteration fails.
SchurForm schur_form(const Dense& matrix, double worst_condition);

}  // namespace apint
