#include "integrators/step_size.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "libcore/errors.hpp"

namespace apint {

std::int64_t steps_in(double length, double step) {
  constexpr double most = 1e18;  // It fits the type, and is beyond any limit.
  return static_cast<std::int64_t>(
      std::fmin(most, std::max(1.0, std::ceil(length / step * (1 - 1e-13)))));
}

double StepSize::at(double time) const {
  if (!varies()) return constant_;
  const double step = in_time_(time);
  if (step > 0 && std::isfinite(step)) return step;
  throw InputError(fmt::format(
      "the step must be a number above 0 at the start of each slice, but at t = {:g} it is {:g}",
      time, step));
}

std::int64_t StepSize::count(double length, double time) const {
  return steps_in(length, at(time));
}

StepSize::Counts StepSize::counts(double length, double slices) const {
  const int samples = varies() ? static_cast<int>(std::min(slices, 1e6)) : 1;
  Counts found{HUGE_VAL, 0, 0};
  for (int j = 0; j < samples; ++j) {
    const auto steps =
        static_cast<double>(count(length, std::floor(j * (slices / samples)) * length));
    found = {std::min(found.least, steps), found.mean + steps, std::max(found.most, steps)};
  }
  found.mean /= samples;
  return found;
}

}  // namespace apint
