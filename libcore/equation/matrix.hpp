#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "apint/equation.hpp"

namespace apint {

inline constexpr std::size_t most_fields = 64;

/// L = V diag(iω) V*, with V unitary.
struct Eigenbasis {
  std::vector<double> frequencies;
  Matrix vectors;
};

/// Throws std::invalid_argument unless the square matrix `linear` is skew-Hermitian.
Eigenbasis eigenbasis_of(const Matrix& linear);

Matrix identity_matrix(std::size_t size);
Matrix adjoint_of(const Matrix& a);
Matrix matrix_product(const Matrix& a, const Matrix& b);

/// Throws std::invalid_argument unless there are from 1 to `most_fields` fields.
void require_field_count(std::size_t count);

/// Throws std::invalid_argument unless `a` has this shape and is finite.
void require_shape(const Matrix& a, std::size_t rows, std::size_t columns, std::string_view name);

/// True if b is the complex conjugate of a, up to rounding. The two have one shape.
bool are_conjugate(const Matrix& a, const Matrix& b);

}  // namespace apint
