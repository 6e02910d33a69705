#pragma once

#include <optional>
#include <vector>

#include "libcore/comm.hpp"

namespace apint {

/// Watches a solve, serial or parareal, and cannot change its result. Progress, recording,
/// measuring and checkpoints are hooks. All ranks have the same hooks, in the same order.
class Hook {
 public:
  Hook() = default;
  Hook(const Hook&) = delete;
  Hook& operator=(const Hook&) = delete;
  virtual ~Hook() = default;

  /// The rank on which this hook wants the solution at the end of a slice, if it wants it.
  [[nodiscard]] virtual std::optional<int> receiver(int /*slice*/) const { return std::nullopt; }
  /// Gets that solution, in the order of the slices. Parareal gives its last iterate.
  virtual void on_slice(int /*slice*/, ConstModes /*u*/) {}
  /// Called on each rank by itself, with the share of the solve that is done.
  virtual void on_progress(double /*share*/) {}
  /// Called on all ranks together, while the solve stands still and can be saved.
  virtual void on_pause(bool /*iteration_ended*/) {}
};

using Hooks = std::vector<Hook*>;

/// Takes the solution at the end of a slice from the rank `source`, where it is `u`, to each hook
/// that wants it. All ranks call this. A hook's exception is kept in `failure`.
void deliver(const Comm& comm, const Hooks& hooks, int slice, int source, ConstModes u,
             std::size_t modes, FirstFailure& failure);

}  // namespace apint
