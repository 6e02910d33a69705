#pragma once

#include <optional>

#include "libcore/comm.hpp"

namespace apint {

/// MPI for the life of the program. It is started only under a launcher such as mpirun or srun:
/// a process by itself needs none, and starts much faster without.
class Session {
 public:
  Session(int& argc, char**& argv);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  [[nodiscard]] const Comm& world() const { return world_ ? *world_ : Comm::alone(); }

 private:
  bool started_mpi_ = false;
  std::optional<Comm> world_;
};

}  // namespace apint
