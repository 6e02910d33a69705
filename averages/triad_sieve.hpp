#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "averages/averaging.hpp"
#include "averages/triad.hpp"

namespace apint {

/// Multiplies triads by their weight W(ω_i − ω_p − ω_q), and keeps those with |W| above a cutoff.
/// A rule that does not rotate back leaves out ω_i.
class TriadSieve {
 public:
  /// The rule must outlive this.
  TriadSieve(const Problem& problem, const AveragingRule& rule, double cutoff);

  /// False only if the triad is sure to be dropped.
  [[nodiscard]] bool may_keep(int i, int p, int q) const {
    return Turn{output_turn(i) - turns_[p] - turns_[q] + band_} / 2 <= band_;
  }

  /// A quicker test, for all of some outputs at once. It holds until the next call of aim_at.
  void aim_at(std::span<const int> outputs);
  [[nodiscard]] bool may_keep_any(int p, int q) const {
    return is_near_output_[Turn{turns_[p] + turns_[q]} / sector];
  }

  void add(const Triad& term);
  /// Leaves out a few thousand that still wait for their weights.
  [[nodiscard]] std::size_t kept_so_far() const { return kept_.size(); }
  [[nodiscard]] std::vector<Triad> finish();

 private:
  /// The angle from one sample to the next. A whole turn is 2^32, so sums wrap round as angles do.
  using Turn = std::uint32_t;
  static constexpr Turn sectors = 1024;
  static constexpr Turn sector = UINT32_MAX / sectors + 1;

  [[nodiscard]] Turn output_turn(int i) const { return rule_->rotates_back ? turns_[i] : 0; }
  void weigh_waiting();

  const AveragingRule* rule_;
  double cutoff_, epsilon_;
  std::vector<double> frequencies_;  ///< Of each variable.
  std::vector<Turn> turns_;          ///< The same.
  Turn band_;                        ///< Nothing is kept that is farther from a whole turn.
  std::array<bool, sectors> is_near_output_{};
  std::vector<Triad> kept_, waiting_;
  std::vector<double> rates_;  ///< Of those that wait.
};

}  // namespace apint
