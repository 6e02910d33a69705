#include "libcore/equation/triangular_form.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace apint {
namespace {

using Eigen::Index;
using Eigen::VectorXd;

double size_of(Complex z) {
  return std::abs(z.real()) + std::abs(z.imag());
}

/// Appends `first` and all unvisited unknowns that links(i, j) leads to, each after those that it
/// leads to.
template <class Links>
void visit_linked(Index first, const Links& links, std::vector<bool>& is_visited, Indices& found) {
  is_visited[first] = true;
  for (Index j = 0; j < std::ssize(is_visited); ++j) {
    if (!is_visited[j] && links(first, j)) visit_linked(j, links, is_visited, found);
  }
  found.push_back(first);
}

/// For each of `starts` in turn, what it leads to that no earlier one does.
template <class Links>
std::vector<Indices> linked_sets(const Indices& starts, const Links& links) {
  std::vector<Indices> sets;
  std::vector<bool> is_visited(starts.size());
  for (const Index start : starts) {
    if (!is_visited[start]) visit_linked(start, links, is_visited, sets.emplace_back());
  }
  return sets;
}

Indices all_of(const Dense& matrix) {
  Indices all(matrix.rows());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::vector<Indices> each_sorted(std::vector<Indices> sets) {
  for (Indices& set : sets) std::sort(set.begin(), set.end());
  return sets;
}

/// A long chain must not take the scales out of range.
double power_of_two_near(double scale) {
  constexpr double widest = 200;
  return std::exp2(std::clamp(std::round(std::log2(scale)), -widest, widest));
}

/// `balanced` is the matrix in these scales. The largest unknown that is left drives the others.
VectorXd lowered(VectorXd scales, const Dense& balanced, const VectorXd& sizes,
                 double slowest_rate) {
  VectorXd open = sizes.cwiseQuotient(scales);
  for (Index j = 0; open.maxCoeff(&j) >= 0;) {
    const double level = std::exchange(open(j), -1);
    scales(j) *= power_of_two_near(level);
    for (Index i = 0; i < open.size(); ++i) {
      const double share =
          size_of(balanced(i, j)) / std::max(size_of(balanced(i, i)), slowest_rate);
      if (open(i) >= 0) open(i) = std::max(open(i), std::min(share, 1.0) * level);
    }
  }
  return scales;
}

/// Adds the blocks to a form from the last to the first, so that what drives one is there already.
class Triangulation {
 public:
  Triangulation(const Dense& a, const VectorXd& sizes, double slowest_rate, double worst_condition)
      : a_(a),
        sizes_(sizes),
        n_(a.rows()),
        end_(n_),
        slowest_rate_(slowest_rate),
        worst_condition_(worst_condition),
        rounding_(8 * std::sqrt(n_) * std::numeric_limits<double>::epsilon()),
        form_{{Dense::Zero(n_, n_), Dense::Zero(n_, n_), Dense::Zero(n_, n_)},
              VectorXd::Zero(n_),
              Indices(n_),
              Eigen::MatrixXd::Zero(n_, n_)},
        start_of_(n_) {}

  void add(const Indices& block) {
    const auto size = std::ssize(block);
    const Index start = end_ - size;
    const auto rows = Eigen::seqN(start, size);
    Dense own = a_(block, block);
    const VectorXd scales = balancing_scales(own, sizes_(block), slowest_rate_);
    own = scales.cwiseInverse().asDiagonal() * own * scales.asDiagonal();
    const double fastest = own.cwiseAbs().rowwise().sum().maxCoeff();
    if (!(fastest < 1e150)) throw std::invalid_argument("the linear part has rates above 1e150");
    const SchurForm part = schur_form(own, worst_condition_);

    const double decay = std::max(slowest_rate_, part.t.diagonal().real().cwiseAbs().minCoeff());
    const double level = link(block, part, scales, decay);
    form_.scales(block) = level * scales;
    form_.schur.t.block(start, start, size, size) = part.t;
    form_.schur.q(block, rows) = part.q;
    form_.schur.q_inverse(rows, block) = part.q_inverse;
    form_.noise.block(start, start, size, size).setConstant(rounding_ * fastest);
    std::fill_n(form_.block_start.begin() + start, size, start);
    for (const Index i : block) start_of_[i] = start;
    end_ = start;
  }

  TriangularForm finish() && { return std::move(form_); }

 private:
  /// Fills in how the later blocks drive this one. Returns the factor for its scales that makes
  /// the strongest link as strong as `decay`, if its known sizes allow.
  double link(const Indices& block, const SchurForm& part, const VectorXd& scales, double decay) {
    const auto size = std::ssize(block);
    Dense driven = Dense::Zero(size, n_);
    VectorXd strengths = VectorXd::Zero(n_);
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < n_; ++j) {
        const Complex entry = a_(block[i], j) * (form_.scales(j) / scales(i));
        if (entry == 0.0) continue;
        driven.row(i) += entry * form_.schur.q.row(j);
        strengths(start_of_[j]) = std::max(strengths(start_of_[j]), std::abs(entry));
      }
    }
    const double strongest = strengths.maxCoeff();
    if (strongest == 0) return 1;
    if (!std::isfinite(strongest)) {
      throw std::invalid_argument("the linear part has rates above 1e150");
    }
    const double level =
        std::max(power_of_two_near(strongest / decay), sizes_(block).isZero(0) ? 0.0 : 1.0);
    form_.schur.t.middleRows(end_ - size, size) = part.q_inverse * driven / level;
    for (Index j = end_; j < n_; ++j) {
      const double strength = strengths(form_.block_start[j]);
      form_.noise.col(j).segment(end_ - size, size).setConstant(rounding_ * strength / level);
      if (strength > 0) form_.weakest_link = std::min(form_.weakest_link, strength / strongest);
    }
    return level;
  }

  const Dense& a_;
  const VectorXd& sizes_;
  /// The rows of T from `end_` on are done.
  Index n_, end_;
  double slowest_rate_, worst_condition_, rounding_;
  TriangularForm form_;
  /// For each unknown that is done, the first row of its block in T.
  Indices start_of_;
};

}  // namespace

std::vector<Indices> independent_groups(const Dense& matrix) {
  return each_sorted(linked_sets(all_of(matrix), [&](Index i, Index j) {
    return matrix(i, j) != 0.0 || matrix(j, i) != 0.0;
  }));
}

/// Kosaraju's two searches.
std::vector<Indices> irreducible_blocks(const Dense& matrix) {
  Indices order;
  for (const Indices& set :
       linked_sets(all_of(matrix), [&](Index i, Index j) { return matrix(i, j) != 0.0; })) {
    order.insert(order.end(), set.begin(), set.end());
  }
  std::reverse(order.begin(), order.end());
  return each_sorted(linked_sets(order, [&](Index i, Index j) { return matrix(j, i) != 0.0; }));
}

VectorXd balancing_scales(Dense a, const VectorXd& sizes, double slowest_rate) {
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
      const double floor = std::max(size_of(a(i, i)), slowest_rate);
      const double f = std::exp2(std::round(std::log2((row + floor) / (column + floor)) / 2));
      if (!(column * f + row / f < 0.95 * (column + row))) continue;
      a.col(i) *= f;
      a.row(i) /= f;
      scales(i) *= f;
      has_changed = true;
    }
  }
  return sizes.isZero(0) ? scales : lowered(scales, a, sizes, slowest_rate);
}

TriangularForm triangular_form(const Dense& a, const std::vector<Indices>& blocks,
                               const VectorXd& sizes, double slowest_rate, double worst_condition) {
  Triangulation triangulation(a, sizes, slowest_rate, worst_condition);
  std::for_each(blocks.rbegin(), blocks.rend(),
                [&](const Indices& block) { triangulation.add(block); });
  return std::move(triangulation).finish();
}

}  // namespace apint
