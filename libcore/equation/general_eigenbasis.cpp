#include "libcore/equation/eigenbasis.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "libcore/equation/residual.hpp"
#include "libcore/equation/triangular_form.hpp"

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
/// The share of the solution that a rate may cost by being left out.
constexpr double negligible = 1e-10;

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
/// bound, and otherwise to R. Entries within the noise are taken as 0.
Parting parted(const TriangularForm& form, double bound, double slowest_rate) {
  const Dense& t = form.schur.t;
  const Index n = t.rows();
  Parting parting{Dense::Identity(n, n), {}, Dense::Zero(n, n)};
  for (Index j = 0; j < n; ++j) {
    Eigen::VectorXcd pending = t.col(j).head(j);
    VectorXd noise = form.noise.col(j).head(j);
    const Index driven = form.block_start[j];
    for (Index i = j - 1; i >= 0; --i) {
      if (std::abs(pending(i)) <= noise(i)) continue;
      const Complex gap = t(j, j) - t(i, i);
      // A weak link between blocks may carry a large field, so it is judged as a strong one.
      const double link = i < driven ? std::max(slowest_rate, std::abs(t(i, i).real())) : 0;
      if (std::max(std::abs(pending(i)), link) <= bound * std::abs(gap)) {
        parting.x(i, j) = pending(i) / gap;
        pending.head(i) += parting.x(i, j) * t.col(i).head(i);
        const Index above = std::min(i, driven);
        noise.head(above) += std::abs(parting.x(i, j)) * form.noise.col(i).head(above);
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
Eigenbasis well_conditioned(const TriangularForm& triangular, double slowest_rate) {
  const SchurForm& form = triangular.schur;
  const double departure = Dense(form.t.triangularView<Eigen::StrictlyUpper>()).norm();
  Eigenbasis basis;
  Dense remainder;
  for (const double bound : part_bounds) {
    Parting parting = parted(triangular, bound, slowest_rate);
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
      if (std::abs(remainder(i, j)) <= triangular.noise(i, j)) continue;
      basis.couplings.push_back(
          {static_cast<std::size_t>(i), static_cast<std::size_t>(j), remainder(i, j)});
    }
  }
  return basis;
}

/// Of the matrix that has this form once `shared` is taken from its diagonal.
Eigenbasis basis_from(const TriangularForm& form, Complex shared, double slowest_rate) {
  Eigenbasis basis = well_conditioned(form, slowest_rate);
  for (Index j = 0; j < form.scales.size(); ++j) {
    // A slow mode must stand still, and an undamped one keep its size, however fast the others are.
    const auto snapped = [&](double rate) { return std::abs(rate) <= form.noise(j, j) ? 0 : rate; };
    const Complex rate = form.schur.t(j, j);
    basis.frequencies.push_back(-snapped(snapped(rate.imag()) + shared.imag()));
    basis.damping.push_back(snapped(rate.real()) + shared.real());
  }
  const VectorXd& scales = form.scales;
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

/// Checkpoints hold the modes of the whole group's Schur form, balanced for rates from 1 up. That
/// basis is kept if it loses nothing in the sizes that the fields take during the run. Otherwise
/// each irreducible block gets a Schur form of its own, in those sizes.
Eigenbasis basis_of_group(const Dense& a, const VectorXd& sizes, double slowest_rate) {
  const Index n = a.rows();
  if (n == 1) return {{-a(0, 0).imag()}, {a(0, 0).real()}, Dense::Ones(1, 1), Dense::Ones(1, 1)};
  // A damping that all fields share would only blur their frequencies, however stiff it is.
  const Complex shared = (a.diagonal().array() == a(0, 0)).all() ? a(0, 0) : 0;
  const Dense rest = a - shared * Dense::Identity(n, n);
  Indices all(n);
  std::iota(all.begin(), all.end(), 0);
  const TriangularForm whole = triangular_form(rest, {all}, VectorXd::Zero(n), 1, part_bounds[0]);
  Eigenbasis basis = basis_from(whole, shared, 1);

  const std::vector<Indices> blocks = irreducible_blocks(rest);
  const VectorXd change = balancing_scales(rest, sizes, slowest_rate).cwiseQuotient(whole.scales);
  if (blocks.size() == 1 && change.maxCoeff() <= 4 * change.minCoeff()) {
    if (whole.noise(0, 0) > negligible * slowest_rate / 10) {
      restore(lost_entries(a, basis, {whole.scales, slowest_rate}, negligible), basis);
    }
    return basis;
  }
  const TriangularForm by_blocks =
      triangular_form(rest, blocks, sizes, slowest_rate, part_bounds[0]);
  const Yardsticks yardsticks{by_blocks.scales, slowest_rate};
  constexpr double worst_kept_condition = 1e5;
  // Its rounding links blocks both ways, which a field of known size, perhaps 0, need not suffer.
  const bool is_accurate =
      (blocks.size() == 1 || sizes.isZero(0)) &&
      condition_of(basis, by_blocks.scales) <= worst_kept_condition * by_blocks.weakest_link &&
      lost_entries(a, basis, yardsticks, negligible * by_blocks.weakest_link).empty();
  if (is_accurate && basis.couplings.empty()) return basis;
  Eigenbasis other = basis_from(by_blocks, shared, slowest_rate);
  restore(lost_entries(a, other, yardsticks, negligible), other);
  return is_accurate && basis.couplings.size() <= other.couplings.size() ? basis : other;
}

}  // namespace

Eigenbasis general_eigenbasis(const Dense& matrix, const Magnitudes& magnitudes) {
  const Index n = matrix.rows();
  VectorXd sizes = VectorXd::Zero(n);
  std::copy(magnitudes.sizes.begin(), magnitudes.sizes.end(), sizes.begin());
  Eigenbasis whole{.vectors = Dense::Zero(n, n), .inverse = Dense::Zero(n, n)};
  for (const Indices& group : independent_groups(matrix)) {
    const Eigenbasis part =
        basis_of_group(matrix(group, group), sizes(group), 1 / magnitudes.duration);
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
