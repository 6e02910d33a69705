#include "formulas/plan.hpp"

#include <map>

#include "formulas/advection.hpp"
#include "formulas/span.hpp"

namespace apint::formulas {
namespace {

using Kind = Atom::Kind;

/// Puts stand-ins for all that need not be computed at every point of every evaluation.
class Hoisting {
 public:
  Hoisting(Algebra& algebra, bool on_grid)
      : arguments(algebra, Kind::argument, on_grid),
        coefficients(algebra, Kind::coefficient, false),
        signals(algebra, Kind::signal, false),
        algebra_(algebra),
        on_grid_(on_grid) {}

  Sum of(const Sum& sum) {
    std::map<Span*, Sum> hoisted;
    std::vector<Term> terms;
    const auto add = [&](const Sum& more) { terms.insert(terms.end(), more.begin(), more.end()); };
    for (const Term& term : sum) {
      if (algebra_.is_linear(term) && !on_grid_) {
        add(arguments.express({term}));
      } else if (Span* home = algebra_.is_linear(term) ? &arguments : home_of({term})) {
        hoisted[home].push_back(term);
      } else {
        const Sum inner = term.factor * of(term.atom);
        add(term.op == identity ? inner : algebra_.apply(algebra_.op(term.op), inner));
      }
    }
    for (Span* home : {&arguments, &coefficients, &signals}) add(home->express(hoisted[home]));
    return collected(std::move(terms));
  }

  Span arguments, coefficients, signals;

 private:
  /// For a function of x alone or of t alone.
  Span* home_of(const Sum& sum) {
    const Traits traits = algebra_.traits(sum);
    if (traits.fields || traits.space == traits.time) return nullptr;
    return traits.space ? &coefficients : &signals;
  }

  const Sum& of(AtomId id) {
    if (!atoms_.contains(id)) {
      const Sum alone{{.atom = id}};
      Span* home = home_of(alone);
      atoms_[id] = id == unit ? alone : home ? home->express(alone) : of(algebra_.atom(id));
    }
    return atoms_[id];
  }

  Sum of(const Atom& atom) {
    if (atom.kind == Kind::product) return of_product(atom.operands);
    if (atom.kind == Kind::sealed) return of(algebra_.sum(atom.operands[0]));
    std::vector<Sum> operands;
    operands.reserve(atom.operands.size());
    for (const SumId operand : atom.operands) operands.push_back(of(algebra_.sum(operand)));
    return atom.kind == Kind::function ? algebra_.call(functions()[atom.index], operands)
                                       : algebra_.extreme(atom.kind, operands[0]);
  }

  Sum of_product(const std::vector<SumId>& factors) {
    std::map<Span*, Sum> groups{
        {nullptr, constant(1)}, {&coefficients, constant(1)}, {&signals, constant(1)}};
    for (const SumId id : factors) {
      const Sum& factor = algebra_.sum(id);
      Span* home = home_of(factor);
      groups[home] = algebra_.product(groups[home], home != nullptr ? factor : of(factor));
    }
    const Sum partial = algebra_.product(groups[nullptr], of(groups[&coefficients]));
    return algebra_.product(partial, of(groups[&signals]));
  }

  Algebra& algebra_;
  bool on_grid_;
  std::map<AtomId, Sum> atoms_;
};

Plan plan_of(Algebra& algebra, std::span<const Sum> nonlinear, bool on_grid) {
  // The outermost operators belong to B. What each acts on is a candidate for a result.
  std::vector<std::map<OperatorId, Sum>> operands(nonlinear.size());
  std::vector<Sum> candidates;
  for (std::size_t field = 0; field < nonlinear.size(); ++field) {
    for (const Term& term : nonlinear[field]) {
      operands[field][term.op].push_back({term.atom, identity, term.factor});
    }
    for (const auto& [op, operand] : operands[field]) candidates.push_back(operand);
  }
  Span results(algebra, Kind::result, on_grid);
  if (on_grid) results.include(candidates);
  Plan plan;
  for (const auto& of_field : operands) {
    Sum slope;
    for (const auto& [op, operand] : of_field) {
      for (const Term& term : results.express(operand))
        slope.push_back({term.atom, op, term.factor});
    }
    plan.slopes.push_back(collected(std::move(slope)));
  }

  Hoisting hoisting(algebra, on_grid);
  if (on_grid) {
    Hoisting trial(algebra, on_grid);
    for (const Sum& result : results.members()) trial.of(result);
    hoisting.arguments.include(trial.arguments.seen());
  }
  for (const Sum& result : results.members()) plan.results.push_back(hoisting.of(result));
  plan.arguments = hoisting.arguments.members();
  plan.coefficients = hoisting.coefficients.members();
  plan.signals = hoisting.signals.members();
  if (plan.arguments.empty()) plan.arguments.emplace_back();
  if (plan.results.empty()) plan.results.emplace_back();
  return plan;
}

}  // namespace

Plan plan_on_grid(Algebra& algebra, std::span<const Sum> nonlinear) {
  Plan best = plan_of(algebra, nonlinear, true);
  for (const bool rotates : {false, true}) {
    std::vector<Sum> form;
    for (const Sum& terms : nonlinear) {
      form.push_back(
          in_conservative_form(algebra, rotates ? in_rotational_form(algebra, terms) : terms));
    }
    Plan plan = plan_of(algebra, form, true);
    if (plan.transforms() < best.transforms()) best = std::move(plan);
  }
  return best;
}

Plan plan_for_ode(Algebra& algebra, std::span<const Sum> nonlinear) {
  return plan_of(algebra, nonlinear, false);
}

}  // namespace apint::formulas
