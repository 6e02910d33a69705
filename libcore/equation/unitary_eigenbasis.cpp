#include "libcore/equation/eigenbasis.hpp"

#include <Eigen/Eigenvalues>
#include <stdexcept>

#include "libcore/equation/assembly.hpp"

namespace apint {

Eigenbasis unitary_eigenbasis(const Dense& linear) {
  constexpr int capacity = most_fields;
  using Square = Eigen::Matrix<Complex, Eigen::Dynamic, Eigen::Dynamic, 0, capacity, capacity>;
  const Eigen::SelfAdjointEigenSolver<Square> solver(Square(Complex(0, -1) * linear));
  if (solver.info() != Eigen::Success) {
    throw std::runtime_error("the eigenvalues of the matrix 'linear' were not found");
  }

  Eigenbasis basis{.damping = std::vector<double>(linear.rows()),
                   .vectors = solver.eigenvectors(),
                   .inverse = solver.eigenvectors().adjoint()};
  const double rounding =
      8 * Eigen::NumTraits<double>::epsilon() * solver.eigenvalues().cwiseAbs().maxCoeff();
  for (const double frequency : solver.eigenvalues()) {
    // A slow mode must stand still however small ε is.
    basis.frequencies.push_back(std::abs(frequency) <= rounding ? 0 : frequency);
  }
  return basis;
}

}  // namespace apint
