#pragma once

#include <optional>

#include "cli/launch.hpp"
#include "libcore/comm.hpp"

namespace apint {

/// MPI for the life of the program. Unless the caller has started it, it starts only for a command
/// that uses ranks, and only under a launcher: a process by itself starts much faster without.
class Session {
 public:
  Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  /// Joins the other ranks, if there are any. Throws InputError under the wrong launcher.
  void connect();

  [[nodiscard]] const Comm& world() const { return world_ ? *world_ : Comm::alone(); }
  /// True for a launched process other than the first, until it connects. It has nothing to do.
  [[nodiscard]] bool is_idle_rank() const { return launch_ && launch_->rank > 0; }

 private:
  std::optional<Launch> launch_;  ///< One that has not been answered yet.
  bool started_mpi_ = false;
  std::optional<Comm> world_;
};

}  // namespace apint
