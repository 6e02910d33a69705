#include "formulas/algebra.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <tuple>

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// Longer products are nested, so that repeated squaring does not double their length.
constexpr std::size_t longest_flat_product = 16;
constexpr std::size_t most_multipliers = 16;
/// Degrees stop here, far above any that matters, and far from overflow.
constexpr int huge_degree = 1'000'000;

/// Adds to `whole` what holds for any expression that contains `part`.
void inherit(Traits& whole, const Traits& part) {
  whole.fields |= part.fields;
  whole.space |= part.space;
  whole.time |= part.time;
  whole.wavenumbers |= part.wavenumbers;
  whole.varies_in_space |= part.varies_in_space;
  whole.is_finite &= part.is_finite;
  whole.is_polynomial &= part.is_polynomial;
  whole.highest = std::max(whole.highest, part.highest);
  whole.factors = std::max(whole.factors, part.factors);
  whole.frequency = std::max(whole.frequency, part.frequency);
  whole.depth = std::max(whole.depth, part.depth);
}

bool before(const Term& a, const Term& b) {
  return std::tie(a.atom, a.op) < std::tie(b.atom, b.op);
}

bool is_wave(const Function& function) {
  return function.name == "sin" || function.name == "cos";
}

bool has(const Operator& op, std::size_t multiplier) {
  return std::binary_search(op.multipliers.begin(), op.multipliers.end(), multiplier);
}

}  // namespace

Sum collected(std::vector<Term> terms) {
  std::stable_sort(terms.begin(), terms.end(), before);
  Sum sum;
  for (const Term& term : terms) {
    if (sum.empty() || before(sum.back(), term)) {
      sum.push_back(term);
    } else {
      sum.back().factor += term.factor;
    }
  }
  return 1 * std::move(sum);
}

Sum constant(double value) {
  return value * Sum{Term{}};
}

Sum operator+(Sum a, const Sum& b) {
  a.insert(a.end(), b.begin(), b.end());
  return collected(std::move(a));
}

Sum operator-(const Sum& a, const Sum& b) {
  return a + -1 * b;
}

Sum operator*(double factor, Sum a) {
  for (Term& term : a) term.factor *= factor;
  std::erase_if(a, [](const Term& term) { return term.factor == 0; });
  return a;
}

Sum operator/(Sum a, double divisor) {
  if (a.empty()) return constant(0 / divisor);
  for (Term& term : a) term.factor /= divisor;
  return 1 * std::move(a);
}

double factor_in(const Sum& a, const Term& like) {
  const auto found = std::lower_bound(a.begin(), a.end(), like, before);
  return found == a.end() || before(like, *found) ? 0 : found->factor;
}

double constant_part(const Sum& a) {
  return factor_in(a, {});
}

std::optional<double> number_in(const Sum& a) {
  const double value = constant_part(a);
  return a.size() == (value == 0 ? 0 : 1) ? std::optional(value) : std::nullopt;
}

bool Algebra::ByBits::operator()(const Sum& a, const Sum& b) const {
  const auto key = [](const Term& term) {
    return std::tuple(term.atom, term.op, std::bit_cast<std::uint64_t>(term.factor));
  };
  return std::lexicographical_compare(
      a.begin(), a.end(), b.begin(), b.end(),
      [key](const Term& s, const Term& t) { return key(s) < key(t); });
}

Algebra::Algebra() {
  operators_.id_of({});
  make({});
}

Sum Algebra::variable(Kind kind, std::size_t index) {
  return make({kind, index});
}

Sum Algebra::product(const Sum& a, const Sum& b) {
  if (const auto number = number_in(a)) return *number * b;
  if (const auto number = number_in(b)) return *number * a;
  Atom whole{Kind::product};
  const double factor = add_factors(a, whole.operands) * add_factors(b, whole.operands);
  std::sort(whole.operands.begin(), whole.operands.end());
  return factor * make(whole);
}

/// Returns the number that it took out, so that multiples of a product share their atom.
double Algebra::add_factors(const Sum& a, std::vector<SumId>& factors) {
  const double factor = a.size() == 1 ? a[0].factor : std::copysign(1.0, a[0].factor);
  const Atom& first = atom(a[0].atom);
  if (a.size() > 1) {
    factors.push_back(store(factor * a));
  } else if (a[0].op == identity && first.kind == Kind::product &&
             first.operands.size() <= longest_flat_product) {
    factors.insert(factors.end(), first.operands.begin(), first.operands.end());
  } else {
    factors.push_back(store({{a[0].atom, a[0].op}}));
  }
  return factor;
}

Sum Algebra::call(const Function& function, std::span<const Sum> operands) {
  if (std::all_of(operands.begin(), operands.end(), number_in)) {
    std::array<double, 3> numbers{};
    std::transform(operands.begin(), operands.end(), numbers.begin(), constant_part);
    return constant(function.at(numbers[0], numbers[1], numbers[2]));
  }
  Atom whole{Kind::function, static_cast<std::size_t>(&function - functions().data())};
  for (const Sum& operand : operands) whole.operands.push_back(store(operand));
  return make(whole);
}

Sum Algebra::sealed(Sum a) {
  for (Term& term : a) {
    if (!atom_traits_[term.atom].fields) continue;
    term.atom = bracketed({{.atom = term.atom}})[0].atom;
  }
  return collected(std::move(a));
}

Sum Algebra::bracketed(const Sum& a) {
  return make({Kind::sealed, 0, {store(a)}});
}

Sum Algebra::extreme(Kind kind, const Sum& a) {
  return traits(a).varies_in_space ? make({kind, 0, {store(a)}}) : a;
}

Sum Algebra::apply(const Operator& outer, const Sum& a) {
  std::vector<Term> terms;
  for (const Term& term : a) {
    Operator both = op(term.op);
    both.dx += outer.dx;
    both.dy += outer.dy;
    both.multipliers.insert(both.multipliers.end(), outer.multipliers.begin(),
                            outer.multipliers.end());
    std::sort(both.multipliers.begin(), both.multipliers.end());
    const bool is_uniform = !atom_traits_[term.atom].varies_in_space;
    if (is_uniform || has(both, Operator::mean)) {
      if (both.dx + both.dy > 0 || has(both, Operator::inverse_laplacian)) continue;
      std::erase(both.multipliers, Operator::mean);
      if (!is_uniform) both.multipliers.insert(both.multipliers.begin(), Operator::mean);
    }
    if (both.dx + both.dy > highest_derivative || both.multipliers.size() > most_multipliers) {
      throw UnplacedError(fmt::format("at most {} derivatives and {} other operators act in a row",
                                      highest_derivative, most_multipliers));
    }
    terms.push_back({term.atom, operators_.id_of(both), term.factor});
  }
  // An operator takes several times the room of a term.
  charge(16 * terms.size());
  return collected(std::move(terms));
}

Operator Algebra::multiplier(const Sum& g_re, const Sum& g_im, bool is_imaginary_part) {
  return {.multipliers = {Operator::first_custom +
                          multipliers_.id_of({store(g_re), store(g_im), is_imaginary_part})}};
}

void Algebra::charge(std::size_t terms) {
  terms_made_ += terms;
  if (terms_made_ > most_terms) {
    throw UnplacedError("the formulas grow too large once their definitions are put in");
  }
}

SumId Algebra::store(const Sum& a) {
  charge(a.size());
  const SumId id = sums_.id_of(a);
  if (id == sum_traits_.size()) sum_traits_.push_back(traits(a));
  return id;
}

Sum Algebra::make(const Atom& whole) {
  const Traits found = traits_of_new(whole);
  if (found.depth > deepest) {
    throw UnplacedError(
        fmt::format("it is nested more than {} deep once its definitions are put in", deepest));
  }
  const AtomId id = atoms_.id_of(whole);
  if (id == atom_traits_.size()) atom_traits_.push_back(found);
  return {{.atom = id}};
}

Traits Algebra::traits_of_new(const Atom& whole) const {
  Traits all{.space = whole.kind == Kind::coordinate,
             .time = whole.kind == Kind::time,
             .wavenumbers = whole.kind == Kind::wavenumber};
  if (whole.kind == Kind::field || whole.kind == Kind::argument) {
    all = {.fields = true, .lowest = 1, .highest = 1};
  }
  all.varies_in_space = all.fields || all.space || whole.kind == Kind::coefficient;
  all.factors = all.varies_in_space ? 1 : 0;

  int lowest = 0;
  int highest = 0;
  int factors = 0;
  int given_factor = 0;  // Those that no field enters are sampled as one.
  double frequency = 0;
  for (const SumId operand : whole.operands) {
    const Traits& part = sum_traits_[operand];
    inherit(all, part);
    frequency += part.frequency;
    lowest += part.lowest;
    highest += part.highest;
    factors += part.fields ? part.factors : 0;
    if (!part.fields) given_factor = std::max(given_factor, part.factors);
  }
  if (whole.kind == Kind::product || whole.kind == Kind::sealed) {
    all.lowest = std::min(lowest, huge_degree);
    all.highest = std::min(highest, huge_degree);
    all.factors = std::min(factors + given_factor, huge_degree);
  } else if (!whole.operands.empty()) {
    all.is_polynomial = !all.fields;
    all.varies_in_space &= whole.kind == Kind::function;
  }
  if (whole.kind == Kind::function && is_wave(functions()[whole.index])) {
    for (const Term& term : sum(whole.operands[0])) {
      if (atom(term.atom).kind == Kind::time) frequency += std::abs(term.factor);
    }
  }
  all.frequency = frequency;
  ++all.depth;
  return all;
}

Traits Algebra::traits(const Term& term) const {
  Traits all = atom_traits_[term.atom];
  all.is_finite &= std::isfinite(term.factor);
  all.space |= term.op != identity && !all.fields;
  all.varies_in_space &= !has(op(term.op), Operator::mean);
  return all;
}

Traits Algebra::traits(const Sum& a) const {
  Traits all{.lowest = a.empty() ? 0 : huge_degree};
  for (const Term& term : a) {
    const Traits part = traits(term);
    inherit(all, part);
    all.lowest = std::min(all.lowest, part.lowest);
  }
  return all;
}

}  // namespace apint::formulas
