#pragma once

#include <functional>
#include <limits>

#include "libcore/comm.hpp"

namespace apint {

/// How far a serial solve has come. The same on all ranks, but for `u`.
struct SerialState {
  int done = 0;  ///< Slices crossed without diverging.
  bool diverged = false;
  double seconds = 0;  ///< In the propagator.
  State u{};           ///< Current on the ranks that compute.
};

/// A serial solve whose states go to the ranks that hold their slices.
struct SerialSolve {
  int slices = 0;
  /// Set on rank 0, and on any other ranks that share the solver.
  Propagator advance{};
  double bound = std::numeric_limits<double>::max();
  /// The rank that gets the end of a slice. By default the slice's owner.
  std::function<int(int slice)> holder{};
  /// Called on that rank.
  std::function<void(int slice, ConstModes u)> deliver{};
  /// Called on rank 0, if set.
  std::function<void(int slice, ConstModes u)> observe{};
  /// Called on all ranks, about ten times a second and at the end. False ends the solve early.
  std::function<bool()> pause{};
};

/// Collective, as are its failures. Goes on from `state`.
void solve_serially(const Comm& comm, const SerialSolve& plan, SerialState& state);

}  // namespace apint
