#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "integrators/averaging.hpp"
#include "integrators/triad.hpp"

namespace apint {

/// Multiplies triads by their weight W(ω_i − ω_p − ω_q), and keeps those with |W| above a cutoff.
/// A rule that does not rotate back leaves out ω_i.
class TriadSieve {
 public:
  /// The rule must outlive this.
  TriadSieve(const Problem& problem, const AveragingRule& rule, double cutoff);

  /// The turns that a variable or an output makes from one sample to the next, modulo 1.
  [[nodiscard]] double turns(int variable) const;
  [[nodiscard]] double output_turns(int i) const { return rule_->rotates_back ? turns(i) : 0; }

  /// False only if a triad is sure to be dropped, given its output's turns less its factors'.
  [[nodiscard]] bool may_keep(double turns) const {
    // Each of the three is at most 1/2 in size, so the nearest integer is 0 or ±1.
    return std::abs(std::abs(std::abs(turns) - 1) - 0.5) >= stop_band_;
  }

  void add(const Triad& term);
  /// Leaves out a few thousand that still wait for their weights.
  [[nodiscard]] std::size_t kept_so_far() const { return kept_.size(); }
  [[nodiscard]] std::vector<Triad> finish();

 private:
  void weigh_waiting();

  const AveragingRule* rule_;
  double cutoff_, epsilon_;
  double stop_band_;                 ///< Nothing is kept so close to half a turn.
  std::vector<double> frequencies_;  ///< Of each variable.
  std::vector<Triad> kept_, waiting_;
  std::vector<double> rates_;  ///< Of those that wait.
};

}  // namespace apint
