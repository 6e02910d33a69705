#include "libcore/equation/matrix.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

namespace apint {

Dense dense_of(const Matrix& a, std::size_t rows, std::size_t columns, std::string_view name) {
  if (a.size() != rows ||
      std::any_of(a.begin(), a.end(), [&](const State& row) { return row.size() != columns; })) {
    throw std::invalid_argument(
        fmt::format("the matrix '{}' must have {} rows of {} entries", name, rows, columns));
  }
  Dense dense(rows, columns);
  for (Eigen::Index i = 0; i < dense.rows(); ++i) {
    dense.row(i) = Eigen::RowVectorXcd::Map(a[i].data(), dense.cols());
  }
  if (!dense.allFinite()) {
    throw std::invalid_argument(fmt::format("the matrix '{}' is not finite", name));
  }
  return dense;
}

bool are_conjugate(const Dense& a, const Dense& b) {
  const auto size_of = [](const auto& m) {
    return (m.real().cwiseAbs() + m.imag().cwiseAbs()).maxCoeff();
  };
  return size_of(a.conjugate() - b) <= 1e-13 * size_of(a);
}

void require_skew(const Dense& linear) {
  if (!are_conjugate(linear, -linear.transpose())) {
    throw std::invalid_argument(
        "the matrix 'linear' is not skew-Hermitian; 'general_linear' takes any matrix");
  }
}

}  // namespace apint
