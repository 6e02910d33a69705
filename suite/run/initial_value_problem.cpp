#include "suite/run/initial_value_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "libcore/forcing.hpp"
#include "libcore/symbols.hpp"
#include "suite/descriptor/initial.hpp"

namespace apint {
namespace {

/// A solution has diverged once it is this many times as large as the reference ever is.
constexpr double beyond_reference = 1e8;
/// Without a reference the size is a guess, which an instability within N can far exceed.
constexpr double beyond_expectation = 1e16;
/// The fields of larger modes might overflow.
constexpr double largest_bound = 1e300;

/// The most that the linear part alone lets a solution grow in this time.
double linear_growth(const Problem& problem, double duration) {
  double rate = 0;
  for (const double d : problem.damping) rate = std::max(rate, d);
  return std::exp(rate * duration);
}

/// What the initial state and a constant N would reach without the linear part.
double size_from_start(const Problem& problem, const State& initial, double duration) {
  const int times = problem.nonlinear_at ? 64 : 1;
  double size = max_norm(parts_of(initial));
  State slope(initial.size());
  for (int j = 0; j < times; ++j) {
    evaluate_term(problem, j * duration / times, initial, slope);
    size = std::fmax(size, duration * max_norm(parts_of(slope)));
  }
  return size;
}

/// A size of 0 tells nothing.
double bound_of(double size, double factor) {
  return size > 0 ? std::fmin(largest_bound, factor * size) : largest_bound;
}

double shortest_fixed_step(const SolverSpec& solver, double length, double slices) {
  if (const auto& level = solver.nested) {
    return std::min(
        shortest_fixed_step(level->coarse, length / level->slices, slices * level->slices),
        shortest_fixed_step(level->fine, length / level->slices, slices * level->slices));
  }
  double shortest = HUGE_VAL;
  for (const Grade& grade : solver.grades())
    shortest = std::min(shortest, length / grade.step.counts(length, slices).most);
  return solver.method.adaptive ? HUGE_VAL : shortest;
}

StepSize at_most(const StepSize& step, double longest) {
  if (!step.varies()) return std::min(step.at(0), longest);
  return {[step, longest](double t) { return std::min(step.at(t), longest); },
          fmt::format("min({}, {})", step.formula(), longest)};
}

SolverSpec with_longest_adaptive_step(SolverSpec solver, double longest) {
  if (solver.nested) {
    Nested level = *solver.nested;
    level.coarse = with_longest_adaptive_step(level.coarse, longest);
    level.fine = with_longest_adaptive_step(level.fine, longest);
    solver.nested = std::make_shared<const Nested>(std::move(level));
  } else if (solver.method.adaptive) {
    solver.step = at_most(solver.step, longest);
    for (Grade& grade : solver.earlier) grade.step = at_most(grade.step, longest);
  }
  return solver;
}

}  // namespace

InitialValueProblem::InitialValueProblem(const ProblemSpec& from, std::span<const RunSpec> runs)
    : spec(from),
      problem(from.build()),
      initial(state_of(problem, initial_values(from, problem))),
      distance(problem) {
  for (const RunSpec& run : runs) {
    if (run.problem.get() != &from) continue;
    duration = std::max(duration, run.duration());
    for (const SolverSpec& solver : {run.fine, run.coarse.value_or(run.fine)})
      shortest_step =
          std::min(shortest_step, shortest_fixed_step(solver, run.slice_length, run.slices));
  }
  step_for_pulses = apint::step_for_pulses(problem, initial, duration, shortest_step);
  expected_size = size_from_start(problem, initial, duration) * linear_growth(problem, duration);
  bound = bound_of(expected_size, beyond_expectation);
}

void InitialValueProblem::bound_by_reference(double largest) {
  const double linear = max_norm(parts_of(initial)) * linear_growth(problem, duration);
  // A reference that is zero throughout leaves only the rounding of the runs.
  if (largest > 0) bound = bound_of(std::fmax(largest, linear), beyond_reference);
}

RunSpec InitialValueProblem::with_steps_for_pulses(RunSpec run) const {
  if (std::isinf(step_for_pulses)) return run;
  run.fine = with_longest_adaptive_step(run.fine, step_for_pulses);
  if (run.coarse) run.coarse = with_longest_adaptive_step(*run.coarse, step_for_pulses);
  return run;
}

bool InitialValueProblem::has_stiff_damping() const {
  // Odeint's step is at most 8 times the time of the fastest decay. A thousand such steps are
  // cheap.
  const double most =
      std::max(5 * max_norm(problem.frequencies) / problem.epsilon, 8000 / duration);
  return std::ranges::any_of(problem.damping, [most](double rate) { return -rate > most; });
}

std::vector<double> start_sizes(const Comm& comm, const InitialValueProblem& ivp,
                                const Trajectory& ends, int known) {
  std::vector<double> sizes(ends.slices());
  comm.together([&] {
    sizes[0] = ivp.distance.size(ivp.initial);
    for (int n = 0; n < std::min(known, ends.slices() - 1); ++n) {
      if (ends.holds(n)) sizes[n + 1] = ivp.distance.size(ends[n]);
    }
  });
  comm.max(sizes);
  return sizes;
}

}  // namespace apint
