#include "libcore/equation/schur.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <Eigen/QR>
#include <cmath>
#include <stdexcept>

namespace apint {
namespace {

using Eigen::Index;
using Eigen::Matrix2cd;

/// A unitary Q for which Qᴴ a Q has lost any symmetric pattern of a, and has clusters of
/// eigenvalues apart: a reflection, and some steps of the QR iteration with a single shift.
template <class Square>
Square fresh_basis(const Square& a, int seed) {
  const Index n = a.rows();
  const Square one = Square::Identity(n, n);
  Square normal(n, 1);
  for (Index i = 0; i < n; ++i) normal(i) = std::sin(static_cast<double>(seed * i * i + 1));
  Square q = one - 2 / normal.squaredNorm() * normal.lazyProduct(normal.adjoint());
  for (int step = 0; step < seed; ++step) {
    const Square turned = Square(q.adjoint()) * a * q;
    q *= Square(Square(turned - turned(n - 1, n - 1) * one).householderQr().householderQ());
  }
  return q;
}

/// The iteration can stall on eigenvalues that are 0, and then a shifted matrix does as well. It
/// also stalls on pairs of close eigenvalues, and then starts again in another basis.
template <class Solver, class Square>
SchurForm solved(const Square& matrix) {
  constexpr int most_attempts = 12;
  const Square one = Square::Identity(matrix.rows(), matrix.cols());
  for (int attempt = 0; attempt < most_attempts; ++attempt) {
    const double shift = attempt % 2 == 0 ? 0 : matrix.norm();
    const bool is_fresh = attempt >= 2;
    Square q = is_fresh ? fresh_basis(matrix, attempt) : one;
    const Square start = is_fresh ? Square(Square(q.adjoint()) * matrix * q) : matrix;
    const Solver solver(Square(start + shift * one));
    if (solver.info() != Eigen::Success) continue;
    q = is_fresh ? Square(q * solver.matrixU()) : solver.matrixU();
    SchurForm form{solver.matrixT(), q, q.adjoint()};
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
