#include "libcore/equation/matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace apint {

Matrix identity_matrix(std::size_t size) {
  Matrix identity(size, State(size));
  for (std::size_t i = 0; i < size; ++i) identity[i][i] = 1;
  return identity;
}

Matrix adjoint_of(const Matrix& a) {
  Matrix adjoint(a[0].size(), State(a.size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a[0].size(); ++j) adjoint[j][i] = std::conj(a[i][j]);
  }
  return adjoint;
}

Matrix matrix_product(const Matrix& a, const Matrix& b) {
  Matrix product(a.size(), State(b[0].size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < b.size(); ++k) {
      for (std::size_t j = 0; j < b[0].size(); ++j) product[i][j] += a[i][k] * b[k][j];
    }
  }
  return product;
}

void require_field_count(std::size_t count) {
  if (count == 0 || count > most_fields) {
    throw std::invalid_argument(
        fmt::format("an equation has from 1 to {} fields, not {}", most_fields, count));
  }
}

void require_shape(const Matrix& a, std::size_t rows, std::size_t columns, std::string_view name) {
  if (a.size() != rows ||
      std::any_of(a.begin(), a.end(), [&](const State& row) { return row.size() != columns; })) {
    throw std::invalid_argument(
        fmt::format("the matrix '{}' must have {} rows of {} entries", name, rows, columns));
  }
  for (const State& row : a) {
    for (const Complex z : row) {
      if (!std::isfinite(z.real()) || !std::isfinite(z.imag())) {
        throw std::invalid_argument(fmt::format("the matrix '{}' is not finite", name));
      }
    }
  }
}

bool are_conjugate(const Matrix& a, const Matrix& b) {
  const auto size_of = [](Complex z) { return std::abs(z.real()) + std::abs(z.imag()); };
  double size = 0;
  double gap = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a[i].size(); ++j) {
      size = std::max(size, size_of(a[i][j]));
      gap = std::max(gap, size_of(std::conj(a[i][j]) - b[i][j]));
    }
  }
  return gap <= 1e-13 * size;
}

}  // namespace apint
