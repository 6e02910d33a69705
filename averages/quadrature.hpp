#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "averages/averaging.hpp"
#include "libcore/comm.hpp"
#include "libcore/lanes/lane_term.hpp"

namespace apint {

/// The average as a sum over its samples, which a group of ranks may share.
///
/// Samples are summed in fixed blocks, and the blocks along a fixed binary tree. A rank sums whole
/// subtrees, so the bits are the same for a group of any size. Phases come from a recurrence, so
/// the memory is that of a few states, however many samples there are.
class Quadrature {
 public:
  /// Every rank of `group` makes the same calls. The problem, the group and the count of this
  /// rank's evaluations of N must outlive this.
  Quadrature(const Problem& problem, AveragingRule rule, const Comm& group,
             std::int64_t& evaluations);

  void operator()(double t, ConstModes u, Modes out);

 private:
  /// The blocks [first, last).
  struct Subtree {
    std::size_t first, last;
    [[nodiscard]] Subtree left() const { return {first, (first + last) / 2}; }
    [[nodiscard]] Subtree right() const { return {(first + last) / 2, last}; }
  };

  /// Where the problem allows it, samples are evaluated side by side.
  struct InLanes {
    std::shared_ptr<LaneTerm> term;
    std::vector<Batch> turns;  ///< From the first sample of a block to each of the others.
    Batch samples;
  };

  [[nodiscard]] int rank_of(std::size_t block) const;
  [[nodiscard]] bool is_one_share(Subtree tree) const;
  void list_shares(Subtree tree);
  void sum_subtree(Subtree tree, std::size_t depth);
  void sum_block(std::size_t block, Vector& sum);
  [[nodiscard]] double time_of(std::size_t sample) const;
  void add_one_by_one(std::size_t first, std::size_t last, Vector& sum);
  void add_in_lanes(std::size_t first, std::size_t last, Vector& sum);
  void share_work();
  void join_shares(Subtree tree, std::size_t depth, std::size_t& share);
  Modes slot(std::size_t share);

  const Problem* problem_;
  std::int64_t* evaluations_;
  AveragingRule rule_;
  double t_ = 0;
  const Comm* group_;
  std::size_t blocks_;
  Vector first_phase_, sample_turn_, block_turn_;
  Vector u_, rotated_, slope_, phase_, block_phase_;
  std::optional<InLanes> lanes_;
  std::size_t phase_block_ = 0;  ///< The block that block_phase_ belongs to.
  std::vector<Vector> sums_;     ///< One for each depth of the tree.
  std::vector<Subtree> shares_;  ///< The largest subtrees that one rank sums, in order.
  State exchange_;               ///< For each share its sum, then a mark that it failed.
  std::vector<int> counts_, offsets_;
};

}  // namespace apint
