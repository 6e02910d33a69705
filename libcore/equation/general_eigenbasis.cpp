#include "libcore/equation/eigenbasis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <stdexcept>

#include "libcore/equation/schur.hpp"

namespace apint {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

/// Two modes are parted unless their coupling is this many times the gap between their rates. The
/// later bounds are for long chains, along which such factors multiply. None is a round number, so
/// that rounding never decides a tie one way for a mode and another way for its conjugate.
constexpr std::array part_bounds{1013.7, 10.137, 0.10137, 0.0};
/// A mode may be so much larger than the fields that it helps to make up.
constexpr double worst_condition = 1e4;

double size_of(Complex z) {
  return std::abs(z.real()) + std::abs(z.imag());
}

/// The groups of unknowns that no entry links to one another.
std::vector<std::vector<Index>> independent_groups(const Dense& matrix) {
  std::vector<std::vector<Index>> groups;
  std::vector<bool> is_placed(matrix.rows());
  for (Index first = 0; first < matrix.rows(); ++first) {
    if (is_placed[first]) continue;
    std::vector<Index>& group = groups.emplace_back(1, first);
    for (std::size_t next = 0; next < group.size(); ++next) {
      for (Index j = first + 1; j < matrix.rows(); ++j) {
        if (is_placed[j] || (matrix(group[next], j) == 0.0 && matrix(j, group[next]) == 0.0))
          continue;
        is_placed[j] = true;
        group.push_back(j);
      }
    }
    std::sort(group.begin(), group.end());
  }
  return groups;
}

/// Replaces a by S⁻¹ a S, with rows and columns of like size, and returns the diagonal of S. That
/// finds the norm in which u_t = v, v_t = −ω² u is skew. Rates far below 1 do not count, as they
/// would make modes huge to tell apart motions that a unit of time does not.
VectorXd balance(Dense& a) {
  constexpr int most_sweeps = 100;
  VectorXd scales = VectorXd::Ones(a.rows());
  bool has_changed = true;
  for (int sweep = 0; has_changed && sweep < most_sweeps; ++sweep) {
    has_changed = false;
    for (Index i = 0; i < a.rows(); ++i) {
      double column = 0;
      double row = 0;
      for (Index j = 0; j < a.rows(); ++j) {
        column += j == i ? 0 : size_of(a(j, i));
        row += j == i ? 0 : size_of(a(i, j));
      }
      const double floor = std::max(size_of(a(i, i)), 1.0);
      const double f = std::exp2(std::round(std::log2((row + floor) / (column + floor)) / 2));
      if (!(column * f + row / f < 0.95 * (column + row))) continue;
      a.col(i) *= f;
      a.row(i) /= f;
      scales(i) *= f;
      has_changed = true;
    }
  }
  return scales;
}

/// T X = X (diag T + R), with X unit upper triangular.
struct Parting {
  Dense x, x_inverse, remainder;
};

/// The inverse of a unit upper triangular matrix, which is often mostly zeros.
Dense unit_inverse(const Dense& x) {
  Dense inverse = Dense::Identity(x.rows(), x.cols());
  for (Index j = 0; j < x.cols(); ++j) {
    for (Index i = 0; i < j; ++i) {
      if (x(i, j) != 0.0) inverse.col(j).head(i + 1) -= x(i, j) * inverse.col(i).head(i + 1);
    }
  }
  return inverse;
}

/// Back substitution for the eigenvectors, in which each entry goes to X if it stays within the
/// bound, and otherwise to R. Entries up to `noise` are taken as 0.
Parting parted(const Dense& t, double bound, double noise) {
  const Index n = t.rows();
  Parting parting{Dense::Identity(n, n), {}, Dense::Zero(n, n)};
  for (Index j = 0; j < n; ++j) {
    Eigen::VectorXcd pending = t.col(j).head(j);
    for (Index i = j - 1; i >= 0; --i) {
      if (std::abs(pending(i)) <= noise) continue;
      const Complex gap = t(j, j) - t(i, i);
      if (std::abs(pending(i)) <= bound * std::abs(gap)) {
        parting.x(i, j) = pending(i) / gap;
        pending.head(i) += parting.x(i, j) * t.col(i).head(i);
      } else {
        parting.remainder(i, j) = pending(i);
        pending.head(i) -= parting.remainder(i, j) * parting.x.col(i).head(i);
      }
    }
  }
  parting.x_inverse = unit_inverse(parting.x);
  for (Index i = 0; i + 1 < n; ++i) {
    if (t(i + 1, i) == 0.0) continue;
    parting.remainder += (t(i + 1, i) * parting.x_inverse.col(i + 1)).lazyProduct(parting.x.row(i));
  }
  return parting;
}

/// The basis of the first bound that costs few digits, and leaves little more in R than the Schur
/// form itself would. The last bound gives that form.
Eigenbasis well_conditioned(const SchurForm& form, double noise) {
  const double departure = Dense(form.t.triangularView<Eigen::StrictlyUpper>()).norm();
  Eigenbasis basis;
  Dense remainder;
  for (const double bound : part_bounds) {
    Parting parting = parted(form.t, bound, noise);
    const auto is_sound = [&](const Dense& vectors, const Dense& inverse) {
      const VectorXd right = vectors.colwise().norm();
      const VectorXd left = inverse.rowwise().norm();
      return bound == 0 ||
             ((right.array() * left.array() <= worst_condition).all() &&
              (right.asDiagonal() * parting.remainder * left.asDiagonal()).norm() <= 8 * departure);
    };
    if (!is_sound(parting.x, parting.x_inverse)) continue;
    basis.vectors = form.q * parting.x;
    basis.inverse = parting.x_inverse * form.q_inverse;
    remainder.swap(parting.remainder);
    break;
  }
  for (Index j = 0; j < remainder.cols(); ++j) {
    for (Index i = 0; i < remainder.rows(); ++i) {
      if (std::abs(remainder(i, j)) <= noise) continue;
      basis.couplings.push_back(
          {static_cast<std::size_t>(i), static_cast<std::size_t>(j), remainder(i, j)});
    }
  }
  return basis;
}

Eigenbasis basis_of_group(Dense a) {
  const Index n = a.rows();
  if (n == 1) return {{-a(0, 0).imag()}, {a(0, 0).real()}, Dense::Ones(1, 1), Dense::Ones(1, 1)};
  // A damping that all fields share would only blur their frequencies, however stiff it is.
  const Complex shared = (a.diagonal().array() == a(0, 0)).all() ? a(0, 0) : 0;
  a.diagonal().array() -= shared;
  const VectorXd scales = balance(a);
  const double size = a.cwiseAbs().rowwise().sum().maxCoeff();
  if (!(size < 1e150)) throw std::invalid_argument("the linear part has rates above 1e150");
  const double noise = 8 * std::sqrt(n) * std::numeric_limits<double>::epsilon() * size;

  const SchurForm form = schur_form(a, part_bounds[0]);
  Eigenbasis basis = well_conditioned(form, noise);
  // A slow mode must stand still, and an undamped one keep its size, however fast the others are.
  const auto snapped = [noise](double rate) { return std::abs(rate) <= noise ? 0 : rate; };
  for (Index j = 0; j < n; ++j) {
    basis.frequencies.push_back(-snapped(snapped(form.t(j, j).imag()) + shared.imag()));
    basis.damping.push_back(snapped(form.t(j, j).real()) + shared.real());
  }
  // Back in the fields' own units, with columns of length 1.
  basis.vectors = scales.asDiagonal() * basis.vectors;
  const VectorXd lengths = basis.vectors.colwise().norm();
  basis.vectors = basis.vectors * lengths.cwiseInverse().asDiagonal();
  basis.inverse = lengths.asDiagonal() * basis.inverse * scales.cwiseInverse().asDiagonal();
  for (auto& [to, from, rate] : basis.couplings) {
    rate *= lengths(static_cast<Index>(to)) / lengths(static_cast<Index>(from));
  }
  return basis;
}

}  // namespace

Eigenbasis general_eigenbasis(const Dense& matrix) {
  const Index n = matrix.rows();
  Eigenbasis whole{.vectors = Dense::Zero(n, n), .inverse = Dense::Zero(n, n)};
  for (const std::vector<Index>& group : independent_groups(matrix)) {
    const Eigenbasis part = basis_of_group(matrix(group, group));
    // By frequency, so that a branch means the same from one wavevector to the next.
    std::vector<std::size_t> order(group.size());
    for (std::size_t j = 0; j < order.size(); ++j) order[j] = j;
    std::stable_sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
      return part.frequencies[i] < part.frequencies[j];
    });
    std::vector<std::size_t> place(group.size());
    for (const std::size_t j : order) {
      place[j] = whole.frequencies.size();
      whole.frequencies.push_back(part.frequencies[j]);
      whole.damping.push_back(part.damping[j]);
    }
    whole.vectors(group, place) = part.vectors;
    whole.inverse(place, group) = part.inverse;
    for (const auto& [to, from, rate] : part.couplings) {
      whole.couplings.push_back({place[to], place[from], rate});
    }
  }
  return whole;
}

}  // namespace apint
