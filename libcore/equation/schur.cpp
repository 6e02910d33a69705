#include "libcore/equation/schur.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <cmath>
#include <stdexcept>

namespace apint {
namespace {

using Eigen::Index;
using Eigen::Matrix2cd;

/// The iteration can stall on eigenvalues that are 0, and then a shifted matrix does as well.
template <class Solver, class Square>
SchurForm solved(const Square& matrix) {
  for (const double shift : {0.0, matrix.norm()}) {
    const Solver solver(Square(matrix + shift * Square::Identity(matrix.rows(), matrix.cols())));
    if (solver.info() != Eigen::Success) continue;
    SchurForm form{solver.matrixT(), solver.matrixU(), solver.matrixU().adjoint()};
    form.t.diagonal().array() -= shift;
    return form;
  }
  throw std::invalid_argument("the eigenvalues of the linear part were not found");
}

/// Makes the real block at row i, whose eigenvalues are μ ± iω, triangular.
void split_pair(SchurForm& form, Index i, double worst_condition) {
  const Eigen::Matrix2d block = form.t.block<2, 2>(i, i).real();
  const double mu = block.trace() / 2;
  const Eigen::Matrix2d rest = block - mu * Eigen::Matrix2d::Identity();
  const double omega = std::sqrt(std::max(rest.determinant(), 0.0));
  // rest² = −ω², so any column of rest + iω is an eigenvector.
  const Index longer = rest.col(0).norm() > rest.col(1).norm() ? 0 : 1;
  Eigen::Vector2cd v = rest.col(longer);
  const bool is_diagonal = omega * worst_condition > v.norm();
  if (is_diagonal) v(longer) += Complex(0, omega);
  v.normalize();
  const Matrix2cd g = is_diagonal ? Matrix2cd{{v(0), std::conj(v(0))}, {v(1), std::conj(v(1))}}
                                  : Matrix2cd{{v(0), -v(1)}, {v(1), v(0)}};
  const Matrix2cd g_inverse = g.inverse();
  for (Dense* m : {&form.t, &form.q})
    m->middleCols<2>(i) = m->middleCols<2>(i).lazyProduct(g).eval();
  for (Dense* m : {&form.t, &form.q_inverse}) {
    m->middleRows<2>(i) = g_inverse.lazyProduct(m->middleRows<2>(i)).eval();
  }
  if (is_diagonal) {
    form.t.block<2, 2>(i, i) = Matrix2cd{{Complex(mu, omega), 0}, {0, Complex(mu, -omega)}};
  }
}

}  // namespace

SchurForm schur_form(const Dense& matrix, double worst_condition) {
  if (!matrix.imag().isZero(0)) return solved<Eigen::ComplexSchur<Dense>>(matrix);
  SchurForm form = solved<Eigen::RealSchur<Eigen::MatrixXd>>(Eigen::MatrixXd(matrix.real()));
  for (Index i = 0; i + 1 < matrix.rows(); ++i) {
    if (form.t(i + 1, i) != 0.0) split_pair(form, i++, worst_condition);
  }
  return form;
}

}  // namespace apint
