#pragma once

#include <cstdint>

namespace apint {

/// How often a solver has evaluated N, and its average.
struct Evaluations {
  std::int64_t nonlinear = 0;
  std::int64_t averaged = 0;
};

/// What a solver has done.
struct Work {
  std::int64_t solves = 0;  ///< Slices advanced.
  std::int64_t nonlinear = 0;
  std::int64_t averaged = 0;

  Work& operator+=(const Work& other) {
    solves += other.solves;
    nonlinear += other.nonlinear;
    averaged += other.averaged;
    return *this;
  }
};

}  // namespace apint
