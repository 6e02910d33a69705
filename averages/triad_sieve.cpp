#include "averages/triad_sieve.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

#include "libcore/fields.hpp"

namespace apint {

TriadSieve::TriadSieve(const Problem& problem, const AveragingRule& rule, double cutoff)
    : rule_(&rule), cutoff_(cutoff), epsilon_(problem.epsilon), frequencies_(problem.frequencies) {
  for (std::size_t j = problem.modes(); j-- > 0;) frequencies_.push_back(-problem.frequencies[j]);
  frequencies_.push_back(0);
  constexpr double whole = 0x1p32;
  const double per_frequency = rule.spacing / epsilon_ / (2 * std::numbers::pi);
  turns_.reserve(frequencies_.size());
  for (const double frequency : frequencies_) {
    const double turns = frequency * per_frequency;
    turns_.push_back(static_cast<Turn>(std::llrint(whole * (turns - std::nearbyint(turns)))));
  }
  const double rounding = 2 / whole + 16 * std::numeric_limits<double>::epsilon() *
                                          max_norm(problem.frequencies) * per_frequency;
  band_ = static_cast<Turn>(std::ceil(whole * std::min(0.5, pass_band(rule, cutoff) + rounding)));
}

void TriadSieve::aim_at(std::span<const int> outputs) {
  const Turn reach = band_ / (sector / 2) + 2;
  is_near_output_.fill(reach >= sectors);
  if (reach >= sectors) return;
  for (const int i : outputs) {
    const Turn first = Turn{output_turn(i) - band_} / sector;
    for (Turn j = first; j < first + reach; ++j) is_near_output_[j % sectors] = true;
  }
}

void TriadSieve::add(const Triad& term) {
  const double output = rule_->rotates_back ? frequencies_[term.i] : 0;
  const double detuning = output - frequencies_[term.p] - frequencies_[term.q];
  if (detuning == 0) {
    kept_.push_back(term);
    return;
  }
  waiting_.push_back(term);
  rates_.push_back(detuning / epsilon_);
  if (waiting_.size() == 3072) weigh_waiting();
}

void TriadSieve::weigh_waiting() {
  const State weights = window_response(*rule_, rates_);
  for (std::size_t j = 0; j < waiting_.size(); ++j) {
    if (cutoff_ > 0 && std::norm(weights[j]) <= cutoff_ * cutoff_) continue;
    kept_.push_back(waiting_[j]);
    kept_.back().c *= weights[j];
  }
  waiting_.clear();
  rates_.clear();
}

std::vector<Triad> TriadSieve::finish() {
  weigh_waiting();
  return std::move(kept_);
}

}  // namespace apint
