#pragma once

#include <functional>
#include <span>

#include "apint/state.hpp"
#include "libcore/work.hpp"

namespace apint {

/// A state, and the slice that it is to cross.
struct Crossing {
  Modes u{};
  int slice = 0;
  double time = 0;  ///< At the start of the slice.
};

/// Takes any number of states across their slices, in place.
using Advance = std::function<void(std::span<const Crossing> batch)>;

/// All that the driver knows of a solver.
struct SliceSolver {
  /// Takes any number of states across their slices, in place. Each outcome depends on its own
  /// crossing and on the iteration alone.
  std::function<void(std::span<const Crossing> batch, int iteration)> advance{};
  /// So many crossings cost as much as one.
  int width = 1;
  /// The number of its accuracies. Iteration k uses the k-th, or the last if there are fewer.
  int grades = 1;
  const Evaluations* counted = nullptr;
};

}  // namespace apint
