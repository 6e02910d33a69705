#include "libcore/symbols.hpp"

#include <utility>

namespace apint {
namespace {

struct KnownCall {
  std::shared_ptr<KnownTerm> term;

  void operator()(ConstModes u, Modes out) const { term->evaluate(0, u, out); }
  void operator()(double t, ConstModes u, Modes out) const { term->evaluate(t, u, out); }
};

}  // namespace

void set_term(Problem& problem, std::shared_ptr<KnownTerm> term) {
  problem.nonlinear_at = nullptr;
  if (term->depends_on_time()) problem.nonlinear_at = KnownCall{term};
  problem.nonlinear = KnownCall{std::move(term)};
}

/// Users may replace or wrap the callbacks of a Problem, and must then get their own N everywhere.
/// A pointer kept beside the callbacks would outlive that change, so the callback itself is asked
/// whether it is still the one that set_term() made.
const KnownTerm* known_term(const Problem& problem) {
  const KnownCall* call = problem.nonlinear_at ? problem.nonlinear_at.target<KnownCall>()
                                               : problem.nonlinear.target<KnownCall>();
  return call != nullptr ? call->term.get() : nullptr;
}

std::optional<Symbols> symbols_of(const Problem& problem) {
  const KnownTerm* term = known_term(problem);
  return term != nullptr ? term->symbols() : std::nullopt;
}

}  // namespace apint
