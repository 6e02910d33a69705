#include "integrators/steps.hpp"

namespace apint {

Batch StepsByLane::diagonal(Length h, const std::function<Vector(double)>& for_length) {
  Vector one = for_length(h[0]);
  Batch all(one.size());
  for (std::size_t lane = 0; lane < Batch::width; ++lane) {
    if (lane > 0 && h[lane] != h[lane - 1]) one = for_length(h[lane]);
    all.set_lane(lane, one.modes());
  }
  return all;
}

}  // namespace apint
