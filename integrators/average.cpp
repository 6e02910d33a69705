#include "integrators/average.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

#include "integrators/quadrature.hpp"
#include "integrators/triads.hpp"
#include "libcore/errors.hpp"

namespace apint {
namespace {

constexpr std::size_t most_modes_for_automatic_triads = 400;
constexpr std::size_t most_triads = 10'000'000;

/// The rule of "auto", which looks at sizes alone so that results repeat: a sample of the
/// quadrature costs about as much as 2 d log2 d triads.
std::size_t break_even_triads(const Problem& problem, const Averaging& averaging) {
  const auto d = static_cast<double>(problem.modes());
  const double cost = static_cast<double>(averaging.samples - 1) * 2 * d * std::log2(d + 1);
  return static_cast<std::size_t>(std::min(cost, static_cast<double>(most_triads)));
}

std::optional<TriadList> triads_if_chosen(const Problem& problem, const Averaging& averaging,
                                          const AveragingRule& rule) {
  if (!may_use_triads(problem.degree, problem.modes(), averaging)) return std::nullopt;
  if (problem.nonlinear_at) {
    if (averaging.evaluation == Evaluation::automatic) return std::nullopt;
    throw InputError("triads need a nonlinear term that does not depend on t; use quadrature");
  }
  if (averaging.evaluation == Evaluation::automatic) {
    return find_triads(problem, rule, averaging.cutoff, break_even_triads(problem, averaging));
  }
  auto triads = find_triads(problem, rule, averaging.cutoff, most_triads);
  if (!triads) {
    throw InputError(fmt::format(
        "more than {} triads are above the cutoff; raise it, or use quadrature", most_triads));
  }
  return triads;
}

}  // namespace

bool may_use_triads(int degree, std::size_t modes, const Averaging& averaging) {
  return averaging.evaluation == Evaluation::triads ||
         (averaging.evaluation == Evaluation::automatic && degree == 2 &&
          modes <= most_modes_for_automatic_triads);
}

Average make_average(const Problem& problem, const Averaging& averaging, bool looks_forward,
                     const Comm& team, Evaluations& counted) {
  AveragingRule rule = averaging_rule(averaging, looks_forward);
  if (auto triads = triads_if_chosen(problem, averaging, rule)) {
    const AverageInUse use{Evaluation::triads, triads->kept.size(), triads->total};
    const auto sum = std::make_shared<TriadSum>(problem.modes(), std::move(triads->kept));
    return {[sum, &counted](double /*t*/, ConstModes u, Modes out) {
              ++counted.averaged;
              (*sum)(u, out);
            },
            [use] { return use; }};
  }
  // A team evaluates one average together, so one of its ranks counts it.
  const auto sum = std::make_shared<Quadrature>(problem, std::move(rule), team, counted.nonlinear);
  return {[sum, &counted, share = team.rank() == 0 ? 1 : 0](double t, ConstModes u, Modes out) {
    counted.averaged += share;
    (*sum)(t, u, out);
  }};
}

}  // namespace apint
