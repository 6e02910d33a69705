#include "integrators/triad_sieve.hpp"

#include <limits>
#include <numbers>
#include <utility>

#include "libcore/fields.hpp"

namespace apint {

TriadSieve::TriadSieve(const Problem& problem, const AveragingRule& rule, double cutoff)
    : rule_(&rule), cutoff_(cutoff), epsilon_(problem.epsilon), frequencies_(problem.frequencies) {
  for (std::size_t j = problem.modes(); j-- > 0;) frequencies_.push_back(-problem.frequencies[j]);
  frequencies_.push_back(0);
  const double rounding = 4 * std::numeric_limits<double>::epsilon() *
                          (1 + max_norm(problem.frequencies) / epsilon_ * rule.spacing);
  stop_band_ = 0.5 - pass_band(rule, cutoff) - rounding;
}

double TriadSieve::turns(int variable) const {
  const double all = frequencies_[variable] / epsilon_ * rule_->spacing / (2 * std::numbers::pi);
  return all - std::nearbyint(all);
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
