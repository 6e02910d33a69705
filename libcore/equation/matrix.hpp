#pragma once

/// Eigen is included through this file alone. Nothing that uses it is hot, and without SIMD it
/// compiles faster and does not tie its allocator to the instruction set.

#define EIGEN_DONT_VECTORIZE
#include <Eigen/Core>
#include <cstddef>
#include <string_view>

#include "apint/equation.hpp"

namespace apint {

using Dense = Eigen::MatrixXcd;

/// Throws std::invalid_argument, with the name, unless `a` has this shape and is finite.
Dense dense_of(const Matrix& a, std::size_t rows, std::size_t columns, std::string_view name);

/// True if b is the complex conjugate of a, up to rounding. The two have one shape.
bool are_conjugate(const Dense& a, const Dense& b);

/// Throws std::invalid_argument unless the square matrix `linear` is skew-Hermitian.
void require_skew(const Dense& linear);

}  // namespace apint
