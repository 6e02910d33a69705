#include "integrators/solver.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "integrators/quadrature.hpp"
#include "integrators/triads.hpp"
#include "libcore/errors.hpp"
#include "libcore/subnormals.hpp"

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

std::int64_t steps_in(double length, double step) {
  return std::max<std::int64_t>(1,
                                static_cast<std::int64_t>(std::ceil(length / step * (1 - 1e-13))));
}

bool may_use_triads(int degree, std::size_t modes, const Averaging& averaging) {
  return averaging.evaluation == Evaluation::triads ||
         (averaging.evaluation == Evaluation::automatic && degree == 2 &&
          modes <= most_modes_for_automatic_triads);
}

Solver::Solver(const Problem& problem, SolverSpec spec, const Comm& team)
    : problem_(&problem), spec_(std::move(spec)) {
  term_ = [&problem, count = &evaluations_->nonlinear](ConstModes u, Modes out) {
    ++*count;
    problem.nonlinear(u, out);
  };
  if (!spec_.averaging) return;

  const FlushSubnormals flush;
  AveragingRule rule = averaging_rule(*spec_.averaging, spec_.method.averages_forward);
  // A team evaluates one average together, so one of its ranks counts it.
  const auto counted = [count = &evaluations_->averaged](auto average, int share) -> NonlinearTerm {
    return [average, count, share](ConstModes u, Modes out) {
      *count += share;
      (*average)(u, out);
    };
  };
  if (auto triads = triads_if_chosen(problem, *spec_.averaging, rule)) {
    average_ = AverageInUse{Evaluation::triads, triads->kept.size(), triads->total};
    term_ = counted(std::make_shared<TriadSum>(problem.modes(), std::move(triads->kept)), 1);
  } else {
    average_ = AverageInUse{};
    term_ = counted(std::make_shared<Quadrature>(problem, term_, std::move(rule), team),
                    team.rank() == 0 ? 1 : 0);
  }
}

Propagator Solver::propagator(double length) const {
  return propagator(length, steps_in(length, spec_.step));
}

Propagator Solver::propagator(double length, std::int64_t steps) const {
  const FlushSubnormals flush;
  Propagator advance = spec_.method.make({.problem = *problem_,
                                          .nonlinear = term_,
                                          .step = length / static_cast<double>(steps),
                                          .steps = steps,
                                          .tolerance = spec_.tolerance});
  return [advance = std::move(advance)](Modes u, int slice) {
    const FlushSubnormals flush_in_steps;
    advance(u, slice);
  };
}

}  // namespace apint
