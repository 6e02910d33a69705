#pragma once

#include <algorithm>

namespace apint {

/// The slices first, first + 1, …, last − 1.
struct Slices {
  int first = 0, last = 0;

  [[nodiscard]] int count() const { return last - first; }
};

/// The first slice that an iteration works on. Those before it are exact. Once the fine solver has
/// reached its last grade, each iteration makes its first slice exact.
constexpr int first_open_slice(int iteration, int grades) {
  return std::max(0, iteration - grades);
}

/// After this iteration all slices are exact.
constexpr int exact_iteration(int slices, int grades) {
  return slices + grades - 1;
}

/// The grade of an iteration's fine solves, counted from 0.
constexpr int grade_of(int iteration, int grades) {
  return std::clamp(iteration, 1, grades) - 1;
}

/// How many groups of `size` it takes to hold `count` things.
constexpr int groups_of(int count, int size) {
  return count / size + (count % size == 0 ? 0 : 1);
}

}  // namespace apint
