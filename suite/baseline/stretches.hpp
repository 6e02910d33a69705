#pragma once

/// The stretches of time into which the search divides an interval. Each has a step of its own.

#include <array>
#include <cstdint>

#include "integrators/step_size.hpp"
#include "libcore/driver/slices.hpp"

namespace apint::baseline {

/// Their starts, as shares of the interval. The first are short, since a solution often changes
/// fastest there.
inline constexpr std::array stretch_starts{0.0,      1.0 / 256, 1.0 / 64, 1.0 / 32,
                                           1.0 / 16, 1.0 / 8,   2.0 / 8,  3.0 / 8,
                                           4.0 / 8,  5.0 / 8,   6.0 / 8,  7.0 / 8};
inline constexpr int stretches = stretch_starts.size();

template <class T>
using ByStretch = std::array<T, stretches>;

/// The equal slices of a run. Errors are measured at their ends.
struct Slicing {
  int slices = 1;
  double length = 1;

  [[nodiscard]] double duration() const { return slices * length; }
  /// It is empty where the slices are too few.
  [[nodiscard]] Slices stretch(int k) const;
  /// Its whole groups of so many slices, each as one.
  [[nodiscard]] Slicing by_strides(int stride) const { return {slices / stride, stride * length}; }
  /// How many slices a solve crosses at a time, if it takes so many steps in one. Short slices must
  /// not hold it back, and its error is still measured 16 times or more.
  [[nodiscard]] int stride_for(double steps_per_slice) const;

  bool operator==(const Slicing&) const = default;
};

/// The step that makes so many steps in each slice of each stretch. A number if they are all equal.
StepSize step_by_stretches(const Slicing& slicing, const ByStretch<std::int64_t>& steps);

}  // namespace apint::baseline
