#pragma once

/// The average of a problem's nonlinear term, by the evaluation that suits it.

#include <cstddef>

#include "integrators/averaging.hpp"
#include "libcore/comm.hpp"
#include "libcore/work.hpp"

namespace apint {

/// Finding triads takes 2d² evaluations of N for d modes, about a minute at this limit.
inline constexpr std::size_t most_modes_for_triads = 1600;

/// False if the average is sure to be evaluated by quadrature.
bool may_use_triads(int degree, std::size_t modes, const Averaging& averaging);

/// How an average is evaluated.
struct AverageInUse {
  Evaluation evaluation = Evaluation::quadrature;
  std::size_t terms = 0, terms_total = 0;
};

struct Average {
  TimedTerm term{};
  /// Counting the terms may take longer than setting them up.
  std::function<AverageInUse()> use = [] { return AverageInUse{}; };
};

/// The ranks of `team` share the samples of a quadrature, and must then make the same calls. The
/// problem, the team and the counts must outlive the term.
Average make_average(const Problem& problem, const Averaging& averaging, bool looks_forward,
                     const Comm& team, Evaluations& counted);

}  // namespace apint
