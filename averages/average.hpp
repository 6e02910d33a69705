#pragma once

/// The average of a problem's nonlinear term, by the evaluation that suits it.

#include <cstddef>
#include <functional>

#include "averages/averaging.hpp"
#include "averages/triad.hpp"
#include "libcore/comm.hpp"
#include "libcore/work.hpp"

namespace apint {

/// How an average is evaluated.
struct AverageInUse {
  Evaluation evaluation = Evaluation::quadrature;
  /// Roughly, in evaluations of N. It follows from sizes alone.
  double cost = 1;
  /// For triads. This may take longer than setting them up, and no solve needs it.
  std::function<TermCounts()> count_terms{};
};

struct Average {
  /// What a method integrates in place of N.
  TimedTerm term{};
  AverageInUse use{};
  /// If set, `term` is for another variable than u. These change to it and back, at a time t.
  std::function<void(double t, Modes u)> enter{}, leave{};
};

/// The ranks of `group` share the samples of a quadrature, and must then make the same calls. The
/// problem, the group and the counts must outlive the term.
Average make_average(const Problem& problem, const Averaging& averaging, bool looks_forward,
                     const Comm& group, Evaluations& counted);

}  // namespace apint
