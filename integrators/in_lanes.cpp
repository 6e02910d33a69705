#include "integrators/in_lanes.hpp"

#include <memory>

#include "integrators/stepper_cache.hpp"
#include "libcore/subnormals.hpp"

namespace apint {

Advance in_lanes(const Scheme& scheme, const Problem& problem, LaneTerm& term, Evaluations& counted,
                 double length, const StepSize& step) {
  using Counts = StepsByLane::Counts;
  const auto calls = std::make_shared<std::int64_t>();
  const Term<Batch> nonlinear = [&term, calls](const Batch::Time& t, const Batch& u, Batch& out) {
    ++*calls;
    term.evaluate(t, u, out);
  };
  StepperCache<Counts, Stepper<Batch>> steppers(
      problem.modes(),
      [&scheme, &problem, nonlinear, length, varies = step.varies()](const Counts& counts) {
        const simd::Pack h = simd::generate(
            [&](std::size_t lane) { return length / static_cast<double>(counts[lane]); });
        return varies ? scheme.unequal_batch({problem, nonlinear, h, StepsByLane(counts)})
                      : scheme.batch({problem, nonlinear, h[0], {counts[0]}});
      });
  if (!step.varies()) {  // Its one stepper belongs to the set-up.
    Counts counts;
    counts.fill(step.count(length, 0));
    steppers[counts];
  }

  return [steppers = std::move(steppers), v = Batch(problem.modes()), &counted, calls, length,
          step](std::span<const Crossing> all) mutable {
    const FlushSubnormals flush;
    for (std::size_t first = 0; first < all.size(); first += Batch::width) {
      const auto batch = all.subspan(first, std::min(Batch::width, all.size() - first));
      Batch::Time start{};
      Counts counts;
      for (std::size_t lane = 0; lane < Batch::width; ++lane) {
        const Crossing& crossing = batch[std::min(lane, batch.size() - 1)];
        v.set_lane(lane, crossing.u);
        start[lane] = crossing.time;
        counts[lane] = step.count(length, crossing.time);
      }
      *calls = 0;
      steppers[counts](start, v);
      const std::int64_t in_a_step = *calls / std::ranges::max(counts);
      for (std::size_t lane = 0; lane < batch.size(); ++lane) {
        v.copy_lane_to(lane, batch[lane].u);
        counted.nonlinear += in_a_step * counts[lane];
      }
    }
  };
}

}  // namespace apint
