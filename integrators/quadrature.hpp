#pragma once

#include <cstddef>
#include <vector>

#include "integrators/averaging.hpp"
#include "libcore/comm.hpp"
#include "libcore/vector.hpp"

namespace apint {

/// The average as a sum over its samples, which a team of ranks may share.
///
/// Samples are summed in fixed blocks, and the blocks along a fixed binary tree. A rank sums whole
/// subtrees, so the bits are the same for a team of any size. Phases come from a recurrence, so
/// the memory is that of a few states, however many samples there are.
class Quadrature {
 public:
  /// Every rank of `team`, which must outlive this, makes the same calls.
  Quadrature(const Problem& problem, NonlinearTerm nonlinear, AveragingRule rule, const Comm& team);

  void operator()(ConstModes u, Modes out);

 private:
  /// The blocks [first, last).
  struct Subtree {
    std::size_t first, last;
    [[nodiscard]] Subtree left() const { return {first, (first + last) / 2}; }
    [[nodiscard]] Subtree right() const { return {(first + last) / 2, last}; }
  };

  [[nodiscard]] int rank_of(std::size_t block) const;
  [[nodiscard]] bool is_one_share(Subtree tree) const;
  void list_shares(Subtree tree);
  void sum_subtree(Subtree tree, std::size_t depth);
  void sum_block(std::size_t block, Vector& sum);
  void share_work();
  void join_shares(Subtree tree, std::size_t depth, std::size_t& share);
  Modes slot(std::size_t share);

  NonlinearTerm nonlinear_;
  std::vector<double> weights_;
  const Comm* team_;
  std::size_t blocks_;
  Vector first_phase_, sample_turn_, block_turn_;
  Vector u_, rotated_, slope_, phase_, block_phase_;
  std::size_t phase_block_ = 0;  ///< The block that block_phase_ belongs to.
  std::vector<Vector> sums_;     ///< One for each depth of the tree.
  std::vector<Subtree> shares_;  ///< The largest subtrees that one rank sums, in order.
  State exchange_;               ///< For each share its sum, then a mark that it failed.
  std::vector<int> counts_, offsets_;
};

}  // namespace apint
