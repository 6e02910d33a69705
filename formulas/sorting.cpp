#include "formulas/sorting.hpp"

#include <algorithm>
#include <map>

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// The terms of (1 + u)^p cancel ever more as p grows.
constexpr int most_factors_with_constants = 4;

class Expander {
 public:
  explicit Expander(Algebra& algebra) : algebra_(algebra) {}

  /// The term with its constant and linear parts as terms of their own.
  Sum expanded(const Term& term) {
    if (algebra_.atom(term.atom).kind != Kind::product) return {term};
    if (!products_.contains(term.atom)) products_[term.atom] = expanded_product(term.atom);
    const Sum& whole = products_[term.atom];
    algebra_.charge(whole.size());
    return term.factor *
           (term.op == identity ? whole : algebra_.apply(algebra_.op(term.op), whole));
  }

 private:
  Sum expanded_product(AtomId id) {
    Sum whole = constant(1);
    int with_constants = 0;
    for (const SumId operand : algebra_.atom(id).operands) {
      const Sum factor = expanded_sum(algebra_.sum(operand));
      // (c + v)(d + w) = c (d + w) + d v + v w
      const double c = constant_part(whole);
      const double d = marks_a_place(factor) ? 0 : constant_part(factor);
      const Sum v = whole - constant(c);
      whole = algebra_.product(v, factor - constant(d)) + c * factor + d * v;
      if (d != 0 && ++with_constants > most_factors_with_constants) return {{.atom = id}};
    }
    const bool shows_nothing = constant_part(whole) == 0 &&
                               std::none_of(whole.begin(), whole.end(),
                                            [&](const Term& t) { return algebra_.is_linear(t); });
    return shows_nothing ? Sum{{.atom = id}} : whole;
  }

  Sum expanded_sum(const Sum& sum) {
    std::vector<Term> terms;
    for (const Term& term : sum) {
      const Sum parts = expanded(term);
      terms.insert(terms.end(), parts.begin(), parts.end());
    }
    return collected(std::move(terms));
  }

  /// The 50 in x − 50 says where the origin is. It is no typical size of the factor.
  [[nodiscard]] bool marks_a_place(const Sum& factor) const {
    return !algebra_.traits(factor).fields &&
           std::any_of(factor.begin(), factor.end(), [&](const Term& term) {
             const Kind kind = algebra_.atom(term.atom).kind;
             return kind == Kind::coordinate || kind == Kind::time;
           });
  }

  Algebra& algebra_;
  std::map<AtomId, Sum> products_;
};

}  // namespace

SortedTerms sort_terms(Algebra& algebra, std::span<const Sum> right_sides) {
  const auto is_linear = [&](const Term& term) { return algebra.is_linear(term); };
  Expander expander(algebra);
  SortedTerms sorted;
  for (const Sum& right_side : right_sides) {
    std::vector<Term> linear;
    std::vector<Term> nonlinear;
    for (const Term& term : right_side) {
      Sum parts = expander.expanded(term);
      if (std::none_of(parts.begin(), parts.end(), is_linear)) parts = {term};
      for (const Term& part : parts) (is_linear(part) ? linear : nonlinear).push_back(part);
    }
    sorted.linear.push_back(collected(std::move(linear)));
    sorted.nonlinear.push_back(collected(std::move(nonlinear)));
  }
  return sorted;
}

}  // namespace apint::formulas
