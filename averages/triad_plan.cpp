#include "averages/triad_plan.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <exception>

#include "averages/triad_monomials.hpp"
#include "libcore/errors.hpp"

namespace apint {
namespace {

/// On request the search may take about a minute, and unasked a few seconds.
constexpr TriadLimits by_probing{1600, 400};
constexpr TriadLimits by_symbols{100'000, 30'000};
constexpr TriadLimits for_an_ode{1000, 200};
constexpr double most_work_on_request = 1e11;
constexpr double most_work_unasked = 5e9;
constexpr double most_terms = 1e7;

TriadLimits declared_limits(const Problem& problem, const std::optional<Symbols>& symbols) {
  if (problem.nonlinear_at) return {};
  if (!symbols) return problem.degree == 2 ? by_probing : TriadLimits{};
  if (!symbols->is_quadratic && problem.degree != 2) return {};
  return symbols->dimensions == 0 ? for_an_ode : by_symbols;
}

/// "auto" allows as many terms as cost the same as the quadrature. Those of a table that is too
/// large for the cache cost four times as much.
std::size_t terms_allowed(std::size_t modes, const Averaging& averaging) {
  if (averaging.evaluation == Evaluation::triads) return static_cast<std::size_t>(most_terms);
  constexpr double in_cache = 1e6;
  const double cost = static_cast<double>(averaging.samples - 1) * triads_per_evaluation(modes);
  return static_cast<std::size_t>(std::min({cost, std::max(in_cache, cost / 4), most_terms}));
}

}  // namespace

TriadLimits triad_limits(const Problem& problem) {
  std::optional<Symbols> symbols = symbols_of(problem);
  const TriadLimits declared = declared_limits(problem, symbols);
  if (declared.on_request > 0 || !symbols || problem.degree != 0) return declared;
  // A term that only acts quadratic, and does not say so, has triads on request.
  symbols->is_quadratic = true;
  const std::size_t most = declared_limits(problem, symbols).on_request;
  try {
    return {.on_request = most > 0 && acts_quadratic(*symbols) ? most : 0};
  } catch (const std::exception&) {
    return {};  // A polynomial takes any arguments.
  }
}

bool may_use_triads(TriadLimits limits, std::size_t modes, const Averaging& averaging) {
  return averaging.evaluation == Evaluation::triads ||
         (averaging.evaluation == Evaluation::automatic && modes <= limits.automatic);
}

double triad_bytes(TriadLimits limits, std::size_t modes, const Averaging& averaging) {
  if (!may_use_triads(limits, modes, averaging)) return 0;
  const auto d = static_cast<double>(modes);
  const double terms = std::min(2 * d * d, static_cast<double>(terms_allowed(modes, averaging)));
  return (averaging.mean_correction ? 2 : 1) * (100 * terms + 1000 * d);
}

std::optional<TriadTable> triads_if_chosen(const Problem& problem, const Averaging& averaging,
                                           const AveragingRule& rule) {
  if (averaging.evaluation == Evaluation::quadrature) return std::nullopt;
  const bool is_requested = averaging.evaluation == Evaluation::triads;
  if (is_requested && problem.nonlinear_at) {
    throw InputError("triads need a nonlinear term that does not depend on t; use quadrature");
  }
  if (!is_requested && problem.modes() > by_symbols.automatic) return std::nullopt;
  std::optional<Symbols> symbols = symbols_of(problem);
  if (!may_use_triads(declared_limits(problem, symbols), problem.modes(), averaging)) {
    return std::nullopt;
  }
  const TriadBudget budget{terms_allowed(problem.modes(), averaging),
                           is_requested ? most_work_on_request : most_work_unasked};
  auto table = symbols ? search_triads(problem, std::move(*symbols), rule, averaging.cutoff, budget)
                       : probe_triads(problem, rule, averaging.cutoff, budget.terms);
  if (!table && is_requested) {
    throw InputError(
        fmt::format("more than {} triads are above the cutoff, or finding them would take too "
                    "long; raise the cutoff, lengthen the window, or use quadrature",
                    budget.terms));
  }
  return table;
}

}  // namespace apint
