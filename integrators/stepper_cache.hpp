#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>

namespace apint {

/// Steppers by their number of steps, for a solver whose step varies. Making one costs as much as
/// ten or twenty steps, and each iteration of parareal meets the same numbers again.
template <class Count, class Stepper>
class StepperCache {
 public:
  StepperCache(std::size_t modes, std::function<Stepper(const Count&)> make)
      : capacity_(std::max<std::size_t>(1, kept_modes / modes)), make_(std::move(make)) {}

  Stepper& operator[](const Count& count) {
    if (const auto found = kept_.find(count); found != kept_.end()) return found->second;
    // The slices come round in cycles, so the newest is the one that is needed last.
    if (kept_.size() == capacity_) kept_.erase(newest_);
    newest_ = count;
    return kept_.emplace(count, make_(count)).first->second;
  }

 private:
  /// With a dozen vectors in a stepper, that is some megabytes.
  static constexpr std::size_t kept_modes = 1U << 14U;

  std::size_t capacity_;
  std::function<Stepper(const Count&)> make_;
  std::map<Count, Stepper> kept_;
  Count newest_{};
};

}  // namespace apint
