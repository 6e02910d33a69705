#pragma once

#include <algorithm>
#include <cmath>

#include "libcore/fields.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/descriptor/initial.hpp"

namespace apint {

/// The most that the linear part alone lets a solution grow in this time.
inline double linear_growth(const Problem& problem, double duration) {
  double rate = 0;
  for (const double d : problem.damping) rate = std::max(rate, d);
  return std::min(1e100, std::exp(rate * duration));
}

/// An equation with its initial state, ready to be solved for at most `duration`.
struct InitialValueProblem {
  explicit InitialValueProblem(const ProblemSpec& from, double duration = 0)
      : spec(from),
        problem(from.build()),
        initial(state_of(problem, initial_values(from, problem))),
        bound(1e8 * std::max(1.0, max_norm(parts_of(initial))) * linear_growth(problem, duration)),
        distance(problem) {}
  InitialValueProblem(const InitialValueProblem&) = delete;
  InitialValueProblem& operator=(const InitialValueProblem&) = delete;
  ~InitialValueProblem() = default;

  const ProblemSpec& spec;
  Problem problem;
  State initial;
  double bound;                    ///< A solution that grows past this has diverged.
  mutable FieldDistance distance;  ///< Only its workspace changes.
};

}  // namespace apint
