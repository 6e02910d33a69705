#pragma once

#include <functional>
#include <limits>

#include "libcore/hooks.hpp"

namespace apint {

/// How far a serial solve has come. The same on all ranks, but for `u`.
struct SerialState {
  int done = 0;  ///< Slices crossed without diverging.
  bool diverged = false;
  double seconds = 0;  ///< In the propagator.
  State u{};           ///< Current on the ranks that compute.
};

/// A solve on rank 0, one slice after another, while the other ranks sleep.
struct SerialSolve {
  int slices = 0;
  /// Set on rank 0, and on any other ranks that share the solver.
  Propagator advance{};
  double bound = std::numeric_limits<double>::max();
  /// They get a pause about ten times a second, and at the end.
  Hooks hooks{};
  /// If set, it is asked on all ranks after each pause. False ends the solve early.
  std::function<bool()> goes_on{};
};

/// Collective, as are its failures. Goes on from `state`.
void solve_serially(const Comm& comm, const SerialSolve& plan, SerialState& state);

}  // namespace apint
