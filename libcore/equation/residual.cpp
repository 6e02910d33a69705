#include "libcore/equation/residual.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace apint {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

/// A sum of products that keeps the rounding error of each operation (Ogita, Rump and Oishi).
class CompensatedSum {
 public:
  void add(double a, double b) {
    // A plain product could be fused with the addition after it, which would hide its rounding.
    const double product = std::fma(a, b, 0.0);
    const double sum = sum_ + product;
    const double taken = sum - sum_;
    error_ += std::fma(a, b, -product) + ((sum_ - (sum - taken)) + (product - taken));
    sum_ = sum;
  }
  [[nodiscard]] double value() const { return sum_ + error_; }

 private:
  double sum_ = 0, error_ = 0;
};

class ComplexSum {
 public:
  void add(Complex a, Complex b) {
    re_.add(a.real(), b.real());
    re_.add(-a.imag(), b.imag());
    im_.add(a.real(), b.imag());
    im_.add(a.imag(), b.real());
  }
  [[nodiscard]] Complex value() const { return {re_.value(), im_.value()}; }

 private:
  CompensatedSum re_, im_;
};

Complex rate_of(const Eigenbasis& basis, Index j) {
  return {basis.damping[j], -basis.frequencies[j]};
}

VectorXd mode_sizes(const Eigenbasis& basis, const VectorXd& sizes) {
  return (sizes.cwiseInverse().asDiagonal() * basis.vectors).colwise().norm();
}

VectorXd row_sizes(const Eigenbasis& basis, const VectorXd& sizes) {
  return (basis.inverse * sizes.asDiagonal()).rowwise().norm();
}

/// A column of a V − V (diag(d − iω) + R), and the size of the terms of a V in it.
struct Residual {
  Eigen::VectorXcd values;
  VectorXd terms;
};

Residual residual_of(const std::vector<Symbols::Coupling>& entries, const Eigenbasis& basis,
                     Index j) {
  const Dense& v = basis.vectors;
  std::vector<ComplexSum> sums(v.rows());
  Residual residual{Eigen::VectorXcd(v.rows()), VectorXd::Zero(v.rows())};
  for (const auto& [i, k, entry] : entries) {
    const Complex component = v(static_cast<Index>(k), j);
    sums[i].add(entry, component);
    residual.terms(static_cast<Index>(i)) += std::sqrt(std::norm(entry) * std::norm(component));
  }
  const auto subtract = [&](Index mode, Complex rate) {
    for (Index i = 0; i < v.rows(); ++i) sums[i].add(-rate, v(i, mode));
  };
  subtract(j, rate_of(basis, j));
  for (const auto& [to, from, rate] : basis.couplings) {
    if (static_cast<Index>(from) == j) subtract(static_cast<Index>(to), rate);
  }
  for (Index i = 0; i < v.rows(); ++i) residual.values(i) = sums[i].value();
  return residual;
}

/// What to add to a part of a rate that is short by `lost`. A part within the rounding is 0.
double correction(double part, double lost, double rounding, double harmless) {
  const double change = std::abs(part + lost) <= rounding ? -part : lost;
  return std::abs(change) > harmless ? change : 0;
}

std::vector<Symbols::Coupling> entries_of(const Dense& a) {
  std::vector<Symbols::Coupling> entries;
  for (Index j = 0; j < a.cols(); ++j) {
    for (Index i = 0; i < a.rows(); ++i) {
      if (a(i, j) == 0.0) continue;
      entries.push_back({static_cast<std::size_t>(i), static_cast<std::size_t>(j), a(i, j)});
    }
  }
  return entries;
}

}  // namespace

double condition_of(const Eigenbasis& basis, const VectorXd& sizes) {
  Eigen::VectorXcd some(sizes.size());
  for (Index i = 0; i < some.size(); ++i)
    some(i) = std::polar(sizes(i), static_cast<double>(i * i));
  const Eigen::VectorXcd lost =
      basis.vectors.lazyProduct(basis.inverse.lazyProduct(some).eval()) - some;
  return std::max(
      mode_sizes(basis, sizes).cwiseProduct(row_sizes(basis, sizes)).maxCoeff(),
      lost.cwiseAbs().cwiseQuotient(sizes).maxCoeff() / std::numeric_limits<double>::epsilon());
}

std::vector<Symbols::Coupling> lost_entries(const Dense& a, const Eigenbasis& basis,
                                            const Yardsticks& yardsticks, double tolerance) {
  const std::vector<Symbols::Coupling> entries = entries_of(a);
  const VectorXd modes = mode_sizes(basis, yardsticks.sizes);
  const VectorXd rows = row_sizes(basis, yardsticks.sizes);
  VectorXd rates(a.rows());
  for (Index j = 0; j < a.rows(); ++j) {
    rates(j) = std::max(yardsticks.slowest_rate, std::abs(rate_of(basis, j)));
  }
  std::vector<Symbols::Coupling> lost;
  for (Index j = 0; j < a.rows(); ++j) {
    const Residual residual = residual_of(entries, basis, j);
    const double size = (yardsticks.sizes.cwiseInverse().asDiagonal() * residual.values).norm();
    for (Index i = 0; i < a.rows(); ++i) {
      const double harmless = tolerance * std::max(rates(i), rates(j)) * modes(j) / modes(i);
      if (i != j && rows(i) * size <= harmless) continue;
      const Complex entry = basis.inverse.row(i).transpose().cwiseProduct(residual.values).sum();
      const double rounding = 2 * std::numeric_limits<double>::epsilon() *
                              basis.inverse.row(i).cwiseAbs().dot(residual.terms);
      const Complex rate =
          i != j ? (std::abs(entry) > std::max(harmless, rounding) ? entry : 0)
                 : Complex(correction(basis.damping[j], entry.real(), rounding, harmless),
                           correction(-basis.frequencies[j], entry.imag(), rounding, harmless));
      if (rate != 0.0)
        lost.push_back({static_cast<std::size_t>(i), static_cast<std::size_t>(j), rate});
    }
  }
  return lost;
}

void restore(const std::vector<Symbols::Coupling>& entries, Eigenbasis& basis) {
  for (const Symbols::Coupling& entry : entries) {
    if (entry.to == entry.from) {
      basis.damping[entry.to] += entry.rate.real();
      basis.frequencies[entry.to] -= entry.rate.imag();
    } else {
      basis.couplings.push_back(entry);
    }
  }
}

}  // namespace apint
