#include "averages/quadrature.hpp"

#include <bit>
#include <numeric>

#include "libcore/linear.hpp"
#include "libcore/symbols.hpp"

namespace apint {
namespace {

constexpr std::size_t samples_in_block = 8;

}  // namespace

Quadrature::Quadrature(const Problem& problem, AveragingRule rule, const Comm& group,
                       std::int64_t& evaluations)
    : problem_(&problem),
      evaluations_(&evaluations),
      rule_(std::move(rule)),
      group_(&group),
      blocks_((rule_.weights.size() + samples_in_block - 1) / samples_in_block),
      first_phase_(oscillation(problem, rule_.first)),
      sample_turn_(oscillation(problem, rule_.spacing)),
      block_turn_(oscillation(problem, samples_in_block * rule_.spacing)),
      u_(problem.modes()),
      rotated_(u_),
      slope_(u_),
      phase_(u_),
      block_phase_(u_),
      sums_(std::bit_width(blocks_) + 1, u_) {
  if (auto term = choose_lanes(problem).term; term && rule_.weights.size() >= Batch::width) {
    const Batch zero(u_.size());
    lanes_ = {std::move(term), std::vector(samples_in_block / Batch::width, zero), zero};
    Vector turn(u_.size(), [](std::size_t) { return 1; });
    for (std::size_t m = 0; m < samples_in_block; ++m, turn *= sample_turn_) {
      lanes_->turns[m / Batch::width].set_lane(m % Batch::width, turn.modes());
    }
  }
  if (group.size() == 1) return;
  list_shares({0, blocks_});
  exchange_.resize(shares_.size() * (u_.size() + 1));
  counts_.resize(group.size());
  offsets_.resize(group.size());
  for (const Subtree& share : shares_) {
    counts_[rank_of(share.first)] += static_cast<int>(2 * (u_.size() + 1));
  }
  std::exclusive_scan(counts_.begin(), counts_.end(), offsets_.begin(), 0);
}

void Quadrature::operator()(double t, ConstModes u, Modes out) {
  t_ = t;
  u_.copy_from(u);
  block_phase_ = first_phase_;
  phase_block_ = 0;
  if (group_->size() == 1) {
    sum_subtree({0, blocks_}, 0);
  } else {
    share_work();
    std::size_t share = 0;
    join_shares({0, blocks_}, 0, share);
  }
  sums_[0].copy_to(out);
}

int Quadrature::rank_of(std::size_t block) const {
  return static_cast<int>(((block + 1) * group_->size() - 1) / blocks_);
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
  for (; phase_block_ < block; ++phase_block_) block_phase_ *= block_turn_;
  sum.assign([] { return simd::Pack{}; });
  const std::size_t first = block * samples_in_block;
  const std::size_t last = std::min(first + samples_in_block, rule_.weights.size());
  *evaluations_ += static_cast<std::int64_t>(last - first);
  if (lanes_) {
    add_in_lanes(first, last, sum);
  } else {
    add_one_by_one(first, last, sum);
  }
}

double Quadrature::time_of(std::size_t sample) const {
  return t_ + (rule_.first + static_cast<double>(sample) * rule_.spacing);
}

/// sum += w e^(sL/ε) N(t + s, e^(−sL/ε) u)
void Quadrature::add_one_by_one(std::size_t first, std::size_t last, Vector& sum) {
  using simd::mul;
  phase_ = block_phase_;
  for (std::size_t m = first; m < last; ++m, phase_ *= sample_turn_) {
    rotated_.assign([](auto e, auto u) { return mul(e, u); }, phase_, u_);
    evaluate_term(*problem_, time_of(m), rotated_.modes(), slope_.modes());
    sum.assign([w = rule_.weights[m], back = rule_.rotates_back](
                   auto s, auto e, auto n) { return s + w * (back ? mul(simd::conj(e), n) : n); },
               sum, phase_, slope_);
  }
}

/// The same with a sample in each lane. The phase of the block is common to all lanes, so it is
/// applied to one state.
void Quadrature::add_in_lanes(std::size_t first, std::size_t last, Vector& sum) {
  using simd::mul;
  const bool back = rule_.rotates_back;
  rotated_.assign([](auto e, auto u) { return mul(e, u); }, block_phase_, u_);
  Batch& samples = lanes_->samples;
  for (std::size_t m = first; m < last; m += Batch::width) {
    const Batch& turn = lanes_->turns[(m - first) / Batch::width];
    samples.assign([](auto u, auto e) { return mul(u, e); }, rotated_, turn);
    // Idle lanes have no weight, and stay inside the window.
    const auto time = [&](std::size_t lane) { return time_of(std::min(m + lane, last - 1)); };
    const auto weight = [&](std::size_t lane) {
      return m + lane < last ? rule_.weights[m + lane] : 0;
    };
    lanes_->term->evaluate(simd::generate(time), samples, samples);
    const simd::Pack w = simd::generate(weight);
    Complex* total = sum.modes().data();
    const simd::Lanes* e = turn.data();
    const simd::Lanes* n = samples.data();
    for (std::size_t j = 0, count = sum.size(); j < count; ++j) {
      total[j] += simd::sum_of_lanes(w * (back ? simd::mul_conj(e[j], n[j]) : n[j]));
    }
  }
  if (back) sum.assign([](auto e, auto s) { return mul(simd::conj(e), s); }, block_phase_, sum);
}

Modes Quadrature::slot(std::size_t share) {
  return Modes(exchange_).subspan(share * (u_.size() + 1), u_.size() + 1);
}

/// Sums this rank's shares and fetches the others. If N throws anywhere, every rank throws.
void Quadrature::share_work() {
  FirstFailure failure;
  for (std::size_t share = 0; share < shares_.size(); ++share) {
    if (rank_of(shares_[share].first) != group_->rank()) continue;
    failure.attempt([&] { sum_subtree(shares_[share], 0); });
    sums_[0].copy_to(slot(share));
    slot(share).back() = failure ? 1 : 0;
  }
  group_->all_gather(exchange_, counts_, offsets_);
  for (std::size_t share = 0; share < shares_.size(); ++share) {
    if (slot(share).back() != 0.0) group_->share_failure(failure);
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
