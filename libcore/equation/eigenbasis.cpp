// Nothing here is hot, and without SIMD this file compiles faster and rounds alike everywhere.
#define EIGEN_DONT_VECTORIZE
#include <Eigen/Eigenvalues>
#include <stdexcept>

#include "libcore/equation/matrix.hpp"

namespace apint {

Eigenbasis eigenbasis_of(const Matrix& linear) {
  // A fixed capacity keeps Eigen's allocator, which depends on compiler flags, out of the library.
  constexpr int capacity = most_fields;
  using Square = Eigen::Matrix<Complex, Eigen::Dynamic, Eigen::Dynamic, 0, capacity, capacity>;

  const auto n = static_cast<Eigen::Index>(linear.size());
  Square hermitian(n, n);
  Matrix minus_transpose = linear;
  for (Eigen::Index i = 0; i < n; ++i) {
    for (Eigen::Index j = 0; j < n; ++j) {
      hermitian(i, j) = Complex(0, -1) * linear[i][j];
      minus_transpose[j][i] = -linear[i][j];
    }
  }
  if (!are_conjugate(linear, minus_transpose)) {
    throw std::invalid_argument(
        "the matrix 'linear' is not skew-Hermitian: scale the fields so that L keeps the sum of "
        "their squares, and move any growth or decay out of L");
  }
  const Eigen::SelfAdjointEigenSolver<Square> solver(hermitian);
  if (solver.info() != Eigen::Success) {
    throw std::runtime_error("the eigenvalues of the matrix 'linear' were not found");
  }

  Eigenbasis basis{std::vector<double>(linear.size()), std::move(minus_transpose)};
  const double rounding =
      8 * Eigen::NumTraits<double>::epsilon() * solver.eigenvalues().cwiseAbs().maxCoeff();
  for (Eigen::Index j = 0; j < n; ++j) {
    // A slow mode must stand still however small ε is.
    const double frequency = solver.eigenvalues()(j);
    basis.frequencies[j] = std::abs(frequency) <= rounding ? 0 : frequency;
    for (Eigen::Index i = 0; i < n; ++i) basis.vectors[i][j] = solver.eigenvectors()(i, j);
  }
  return basis;
}

}  // namespace apint
