#pragma once

#include <mpi.h>

#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "apint/export.hpp"
#include "apint/state.hpp"

namespace apint {

/// Both schedules give the same bits.
enum class Schedule {
  pipelined,  ///< A fine solve starts as soon as its input exists.
  bulk        ///< All fine solves of an iteration, then the coarse sweep.
};

enum class Status { ok, not_converged, diverged };

struct PararealOptions {
  int slices = 1;
  /// The most iterations; 0 is the coarse sweep alone. Never more than `slices` are made.
  int iterations = 0;
  /// Stop once an iteration's update is at most this.
  std::optional<double> tolerance{};
  Schedule schedule = Schedule::pipelined;
  /// The distance of a from b, relative to b. By default max|a − b| / max|b|.
  std::function<double(ConstModes a, ConstModes b)> distance{};
  /// A state has diverged once a real or imaginary part is larger than this, or is not finite.
  double bound = std::numeric_limits<double>::max();
  /// Called on the rank that holds a slice with each new value at that slice's end.
  std::function<void(int iteration, int slice, ConstModes u)> observer{};
};

/// The same on every rank.
struct PararealResult {
  Status status = Status::ok;
  /// The last iteration made, which is the one that diverged if any did.
  int iterations = 0;
  /// updates[k − 1] is the largest distance of iterate k − 1 from iterate k over all slice ends.
  std::vector<double> updates{};
  /// Empty if the run diverged.
  State final_state{};
  /// The first slice whose end diverged.
  std::optional<int> diverged_slice{};
};

/// Solves by parareal on the ranks of `comm`, all of which call this with the same arguments.
/// The outcome does not depend on their number. Never prints or exits: bad options throw
/// std::invalid_argument, and an exception from a propagator or callback on any rank becomes a
/// std::runtime_error with its message on every rank.
APINT_API PararealResult parareal(MPI_Comm comm, ConstModes initial, const Propagator& coarse,
                                  const Propagator& fine, const PararealOptions& options);

/// The same in this process alone, which needs no MPI_Init.
APINT_API PararealResult parareal(ConstModes initial, const Propagator& coarse,
                                  const Propagator& fine, const PararealOptions& options);

}  // namespace apint
