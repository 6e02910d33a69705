#include "formulas/span.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace apint::formulas {
namespace {

/// A combination whose parts are so much larger than itself would lose digits.
constexpr double most_cancellation = 100;

const Term& largest_term(const Sum& sum) {
  return *std::max_element(sum.begin(), sum.end(), [](const Term& a, const Term& b) {
    return std::abs(a.factor) < std::abs(b.factor);
  });
}

/// a − b, without what only rounding leaves.
Sum difference(const Sum& a, const Sum& b) {
  Sum rest = a - b;
  std::erase_if(rest, [&](const Term& term) {
    return std::abs(term.factor) <=
           4 * std::numeric_limits<double>::epsilon() * std::abs(factor_in(b, term));
  });
  return rest;
}

}  // namespace

Sum Span::express(const Sum& sum) {
  if (sum.empty()) return {};
  const double size = largest_term(sum).factor;
  const Sum scaled = sum / size;
  if (!known_.contains(scaled))
    known_[scaled] = combines_ ? express_new(scaled) : add_member(scaled);
  return size * known_[scaled];
}

void Span::include(std::vector<Sum> sums) {
  std::stable_sort(sums.begin(), sums.end(),
                   [](const Sum& a, const Sum& b) { return a.size() < b.size(); });
  for (const Sum& sum : sums) express(sum);
}

std::vector<Sum> Span::seen() const {
  std::vector<Sum> sums;
  sums.reserve(known_.size());
  for (const auto& [sum, meaning] : known_) sums.push_back(sum);
  return sums;
}

Sum Span::express_new(const Sum& sum) {
  Sum rest = sum;
  Sum explained;
  for (const Row& row : rows_) {
    const double share = factor_in(rest, row.pivot) / row.pivot.factor;
    algebra_->charge(share == 0 ? 1 : rest.size() + row.sum.size() + row.meaning.size());
    if (share == 0) continue;
    rest = difference(rest, share * row.sum);
    explained = difference(explained, -share * row.meaning);
  }
  if (rest.empty() && !explained.empty() &&
      std::abs(largest_term(explained).factor) <= most_cancellation) {
    return explained;
  }
  Sum member = add_member(sum);
  if (!rest.empty()) rows_.push_back({rest, largest_term(rest), member - explained});
  return member;
}

Sum Span::add_member(const Sum& sum) {
  members_.push_back(sum);
  return algebra_->variable(kind_, members_.size() - 1);
}

}  // namespace apint::formulas
