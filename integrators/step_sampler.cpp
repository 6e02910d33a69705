#include "integrators/step_sampler.hpp"

#include <algorithm>
#include <cmath>

namespace apint {
namespace {

/// Each sample makes about `wanted` steps.
Sampler sampler_of_steps(ConstModes initial, const SolverInUse& use, double wanted) {
  const Solver& solver = use.solver;
  const SolverSpec& spec = solver.spec();
  const double steps = spec.method.adaptive ? std::min(wanted, use.steps_per_slice)
                                            : std::min(wanted, std::ceil(use.steps_per_slice));
  const double length = steps * use.slice_length / use.steps_per_slice;
  const std::int64_t count =
      spec.method.adaptive ? spec.step.count(length, 0) : std::llround(steps);
  Propagator advance;
  if (use.lanes) {
    advance = [batch = solver.slice_solver(length, count)](Modes u, int /*slice*/) {
      const Crossing crossing{u};
      batch.advance({&crossing, 1}, 1);
    };
  } else {
    advance = solver.propagator(length, count);
  }
  const auto calls = static_cast<int>(std::ceil(wanted / steps));
  return [&solver, &spec, initial, advance, steps, calls, u = State(initial.size())]() mutable {
    const Evaluations& counted = solver.evaluations();
    const std::int64_t& evaluations = spec.averaging ? counted.averaged : counted.nonlinear;
    const std::int64_t before = evaluations;
    std::ranges::copy(initial, u.begin());
    const double took = seconds_of([&] {
      for (int call = 0; call < calls; ++call) advance(u, 0);
    });
    const double made = static_cast<double>(evaluations - before) / spec.method.stages;
    return took / (spec.method.adaptive ? std::max(made, 1.0) : steps * calls);
  };
}

}  // namespace

Sampler step_sampler(const Comm& group, ConstModes initial, const SolverInUse& use) {
  // An adaptive method needs some steps to find their length.
  const double least = use.solver.spec().method.adaptive ? 50 : 1;
  Sampler first = sampler_of_steps(initial, use, least);
  double step = group.from_root(first());
  if (step >= sample_seconds) return first;
  step = group.from_root(first());  // Now from a warm cache.
  return sampler_of_steps(initial, use, std::clamp(std::ceil(sample_seconds / step), least, 1e5));
}

}  // namespace apint
