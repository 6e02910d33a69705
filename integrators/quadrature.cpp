#include "integrators/quadrature.hpp"

#include <bit>
#include <numeric>

#include "libcore/linear.hpp"

namespace apint {
namespace {

constexpr std::size_t samples_in_block = 8;

}  // namespace

Quadrature::Quadrature(const Problem& problem, NonlinearTerm nonlinear, AveragingRule rule,
                       const Comm& team)
    : nonlinear_(std::move(nonlinear)),
      weights_(std::move(rule.weights)),
      team_(&team),
      blocks_((weights_.size() + samples_in_block - 1) / samples_in_block),
      first_phase_(oscillation(problem, rule.first)),
      sample_turn_(oscillation(problem, rule.spacing)),
      block_turn_(oscillation(problem, samples_in_block * rule.spacing)),
      u_(problem.modes()),
      rotated_(u_),
      slope_(u_),
      phase_(u_),
      block_phase_(u_),
      sums_(std::bit_width(blocks_) + 1, u_) {
  if (team.size() == 1) return;
  list_shares({0, blocks_});
  exchange_.resize(shares_.size() * (u_.size() + 1));
  counts_.resize(team.size());
  offsets_.resize(team.size());
  for (const Subtree& share : shares_) {
    counts_[rank_of(share.first)] += static_cast<int>(2 * (u_.size() + 1));
  }
  std::exclusive_scan(counts_.begin(), counts_.end(), offsets_.begin(), 0);
}

void Quadrature::operator()(ConstModes u, Modes out) {
  u_.copy_from(u);
  block_phase_ = first_phase_;
  phase_block_ = 0;
  if (team_->size() == 1) {
    sum_subtree({0, blocks_}, 0);
  } else {
    share_work();
    std::size_t share = 0;
    join_shares({0, blocks_}, 0, share);
  }
  sums_[0].copy_to(out);
}

int Quadrature::rank_of(std::size_t block) const {
  return static_cast<int>(((block + 1) * team_->size() - 1) / blocks_);
}

bool Quadrature::is_one_share(Subtree tree) const {
  return rank_of(tree.first) == rank_of(tree.last - 1);
}

void Quadrature::list_shares(Subtree tree) {
  if (is_one_share(tree)) {
    shares_.push_back(tree);
    return;
  }
  list_shares(tree.left());
  list_shares(tree.right());
}

void Quadrature::sum_subtree(Subtree tree, std::size_t depth) {
  if (tree.last - tree.first == 1) {
    sum_block(tree.first, sums_[depth]);
    return;
  }
  sum_subtree(tree.left(), depth);
  sum_subtree(tree.right(), depth + 1);
  sums_[depth] += sums_[depth + 1];
}

void Quadrature::sum_block(std::size_t block, Vector& sum) {
  using simd::mul;
  for (; phase_block_ < block; ++phase_block_) block_phase_ *= block_turn_;
  phase_ = block_phase_;
  sum.assign([] { return simd::Pack{}; });
  const std::size_t first = block * samples_in_block;
  for (std::size_t m = first; m < std::min(first + samples_in_block, weights_.size()); ++m) {
    // sum += w e^(sL/ε) N(e^(−sL/ε) u)
    rotated_.assign([](auto e, auto u) { return mul(e, u); }, phase_, u_);
    nonlinear_(rotated_.modes(), slope_.modes());
    sum.assign([w = weights_[m]](auto s, auto e, auto n) { return s + w * mul(simd::conj(e), n); },
               sum, phase_, slope_);
    phase_ *= sample_turn_;
  }
}

Modes Quadrature::slot(std::size_t share) {
  return Modes(exchange_).subspan(share * (u_.size() + 1), u_.size() + 1);
}

/// Sums this rank's shares and fetches the others. If N throws anywhere, every rank throws.
void Quadrature::share_work() {
  FirstFailure failure;
  for (std::size_t share = 0; share < shares_.size(); ++share) {
    if (rank_of(shares_[share].first) != team_->rank()) continue;
    failure.attempt([&] { sum_subtree(shares_[share], 0); });
    sums_[0].copy_to(slot(share));
    slot(share).back() = failure ? 1 : 0;
  }
  team_->all_gather(exchange_, counts_, offsets_);
  for (std::size_t share = 0; share < shares_.size(); ++share) {
    if (slot(share).back() != 0.0) team_->share_failure(failure);
  }
}

void Quadrature::join_shares(Subtree tree, std::size_t depth, std::size_t& share) {
  if (is_one_share(tree)) {
    sums_[depth].copy_from(slot(share++).first(u_.size()));
    return;
  }
  join_shares(tree.left(), depth, share);
  join_shares(tree.right(), depth + 1, share);
  sums_[depth] += sums_[depth + 1];
}

}  // namespace apint
