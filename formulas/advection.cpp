#include "formulas/advection.hpp"

#include <algorithm>
#include <array>
#include <optional>

namespace apint::formulas {
namespace {

const std::array<Operator, 2>& derivatives() {
  static const std::array<Operator, 2> along{Operator{.dx = 1}, Operator{.dy = 1}};
  return along;
}

/// A term that is a carrier to some power, times one slope. Both are linear in the fields.
struct Advection {
  Sum carrier;
  int power;
  Sum slope;
};

/// The ways to read a term so: either factor of a product of two can be the slope.
std::vector<Advection> readings_of(const Algebra& algebra, const Term& term) {
  const Atom& atom = algebra.atom(term.atom);
  if (atom.kind != Atom::Kind::product) return {};
  const std::vector<SumId>& factors = atom.operands;
  for (const SumId factor : factors) {
    for (const Term& part : algebra.sum(factor)) {
      const Operator& op = algebra.op(part.op);
      if (!algebra.is_linear(part) || op.dx + op.dy == Algebra::highest_derivative) return {};
    }
  }
  std::vector<Advection> readings;
  const auto power = static_cast<int>(factors.size()) - 1;
  for (const auto& [carrier, slope] :
       {std::pair(factors.front(), factors.back()), std::pair(factors.back(), factors.front())}) {
    if (carrier != slope && std::count(factors.begin(), factors.end(), carrier) == power) {
      readings.push_back({algebra.sum(carrier), power, algebra.sum(slope)});
    }
  }
  return readings;
}

/// The term as aᵖ ∂a along this axis.
std::optional<Advection> self_advection(Algebra& algebra, const Term& term, std::size_t axis) {
  for (const Advection& reading : readings_of(algebra, term)) {
    if (algebra.apply(derivatives()[axis], reading.carrier) == reading.slope) return reading;
  }
  return std::nullopt;
}

/// What the operator and factor of `term` make of `inner`, less the term.
Sum exchange(Algebra& algebra, const Term& term, const Sum& inner) {
  return term.factor * algebra.apply(algebra.op(term.op), inner) - Sum{term};
}

/// The change to `terms` if this one is a ∂a along the axis, and another is b ∂a across it.
Sum rotational_change(Algebra& algebra, const Sum& terms, const Term& term, std::size_t axis) {
  const auto own = self_advection(algebra, term, axis);
  if (!own || own->power != 1) return {};
  const Sum& a = own->carrier;
  const Sum across = algebra.apply(derivatives()[1 - axis], a);
  algebra.charge(terms.size());
  for (const Term& other : terms) {
    if (other.op != term.op) continue;
    for (const Advection& reading : readings_of(algebra, other)) {
      if (reading.power != 1 || reading.slope != across || reading.carrier == a) continue;
      const Sum b = other.factor / term.factor * reading.carrier;
      const Sum a_squared = algebra.product(a, a);
      const Sum gradient =
          algebra.apply(derivatives()[axis], 0.5 * (a_squared + algebra.product(b, b)));
      const Sum vorticity = algebra.apply(derivatives()[axis], b) - across;
      return exchange(algebra, term, gradient - algebra.product(b, vorticity)) - Sum{other};
    }
  }
  return {};
}

Sum conservative_change(Algebra& algebra, const Term& term, std::size_t axis) {
  const auto own = self_advection(algebra, term, axis);
  if (!own) return {};
  Sum power = own->carrier;
  for (int p = 0; p < own->power; ++p) power = algebra.product(power, own->carrier);
  return exchange(algebra, term, algebra.apply(derivatives()[axis], power / (own->power + 1)));
}

/// The terms, and change(term, axis) for each of them along each axis.
template <class Change>
Sum changed(const Sum& terms, Change change) {
  std::vector<Term> all = terms;
  for (const Term& term : terms) {
    for (const std::size_t axis : {0, 1}) {
      const Sum more = change(term, axis);
      all.insert(all.end(), more.begin(), more.end());
    }
  }
  return collected(std::move(all));
}

}  // namespace

Sum in_conservative_form(Algebra& algebra, const Sum& terms) {
  return changed(terms, [&](const Term& term, std::size_t axis) {
    return conservative_change(algebra, term, axis);
  });
}

Sum in_rotational_form(Algebra& algebra, const Sum& terms) {
  return changed(terms, [&](const Term& term, std::size_t axis) {
    return rotational_change(algebra, terms, term, axis);
  });
}

}  // namespace apint::formulas
