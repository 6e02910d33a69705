#include "cli/session.hpp"

#include <utility>

namespace apint {

Session::Session() {
  int is_started = 0;
  MPI_Initialized(&is_started);
  if (is_started != 0) {
    world_.emplace(MPI_COMM_WORLD);
  } else {
    launch_ = find_launch();
  }
}

void Session::connect() {
  if (const std::optional<Launch> launch = std::exchange(launch_, std::nullopt)) {
    start_mpi();
    started_mpi_ = true;
    require_all_ranks(*launch);
    world_.emplace(MPI_COMM_WORLD);
  }
}

Session::~Session() {
  world_.reset();
  if (started_mpi_) MPI_Finalize();
}

}  // namespace apint
