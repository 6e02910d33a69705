#include "formulas/sorting.hpp"

#include <algorithm>
#include <map>

#include "formulas/calculus.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// The terms of (1 + u)^p cancel ever more as p grows.
constexpr int most_factors_with_constants = 4;

class Expander {
 public:
  Expander(Algebra& algebra, const std::vector<bool>& has_background)
      : algebra_(algebra),
        has_background_(has_background),
        expands_functions_(std::ranges::count(has_background, true) > 0) {}

  /// The term with its constant and linear parts as terms of their own.
  Sum expanded(const Term& term) {
    const Kind kind = algebra_.atom(term.atom).kind;
    if (kind != Kind::product && !(kind == Kind::function && expands_functions_)) return {term};
    if (!expanded_.contains(term.atom)) {
      expanded_[term.atom] =
          kind == Kind::product ? expanded_product(term.atom) : expanded_function(term.atom);
    }
    const Sum& whole = expanded_[term.atom];
    algebra_.charge(whole.size());
    return term.factor *
           (term.op == identity ? whole : algebra_.apply(algebra_.op(term.op), whole));
  }

  /// The factors of a product that hold both fields and a constant, also inside its factors, up
  /// to 2.
  int offsets_in(AtomId id) {
    if (offsets_.contains(id)) return offsets_[id];
    int count = 0;
    for (const SumId operand : algebra_.atom(id).operands) {
      const Sum& factor = algebra_.sum(operand);
      int most = constant_part(factor) != 0 && algebra_.traits(factor).fields ? 1 : 0;
      for (const Term& term : factor) most = std::max(most, offsets_in(term.atom));
      count += most;
    }
    return offsets_[id] = std::min(count, 2);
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

  /// f(c + v) = f(c) + f′(c) v + the rest
  Sum expanded_function(AtomId id) {
    const Atom& atom = algebra_.atom(id);
    const Function& function = functions()[atom.index];
    std::vector<double> centre;
    std::vector<Sum> departures;
    bool has_background = false;
    for (const SumId operand : atom.operands) {
      Sum parts = expanded_sum(algebra_.sum(operand));
      centre.push_back(constant_part(parts));
      std::erase_if(parts, [&](const Term& term) { return !algebra_.is_linear(term); });
      for (const Term& term : parts) {
        has_background = has_background || has_background_[algebra_.atom(term.atom).index];
      }
      departures.push_back(std::move(parts));
    }
    Sum tangent = constant(function.at(centre.front(), centre.back(), 0));
    for (std::size_t j = 0; j < departures.size(); ++j) {
      tangent = tangent + slope_at(function, centre, j) * departures[j];
    }
    Sum whole{{.atom = id}};
    if (!has_background || !algebra_.traits(tangent).is_finite) return whole;
    return tangent + algebra_.bracketed(whole - tangent);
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
  const std::vector<bool>& has_background_;
  bool expands_functions_;
  std::map<AtomId, Sum> expanded_;
  std::map<AtomId, int> offsets_;
};

}  // namespace

SortedTerms sort_terms(Algebra& algebra, std::span<const Sum> right_sides,
                       const std::vector<bool>& has_background, const SortingRules& rules) {
  const auto is_linear = [&](const Term& term) { return algebra.is_linear(term); };
  Expander expander(algebra, has_background);
  SortedTerms sorted;
  std::size_t candidates = 0;
  for (std::size_t field = 0; field < right_sides.size(); ++field) {
    std::vector<Term> linear;
    std::vector<Term> nonlinear;
    for (const Term& term : right_sides[field]) {
      Sum parts = expander.expanded(term);
      Sum hidden;
      std::copy_if(parts.begin(), parts.end(), std::back_inserter(hidden), is_linear);
      if (hidden.empty() || is_linear(term) ||
          (candidates < rules.stays_whole.size() && rules.stays_whole[candidates++])) {
        parts = {term};
      } else {
        sorted.expansions.push_back({field, term, hidden, expander.offsets_in(term.atom) > 1});
      }
      for (const Term& part : parts) (is_linear(part) ? linear : nonlinear).push_back(part);
    }
    Sum& kept = sorted.linear.emplace_back();
    for (const Term& term : collected(std::move(linear))) {
      if (rules.moves && rules.moves(algebra, field, term)) {
        nonlinear.push_back(algebra.sealed({term})[0]);
      } else {
        kept.push_back(term);
      }
    }
    sorted.nonlinear.push_back(collected(std::move(nonlinear)));
  }
  return sorted;
}

}  // namespace apint::formulas
