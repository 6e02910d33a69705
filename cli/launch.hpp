#pragma once

/// What a launcher such as mpirun or srun has told this process through its environment.

#include <optional>
#include <string>

namespace apint {

struct Launch {
  std::string evidence;  ///< The variable that shows it, as NAME=VALUE.
  int rank = 0;
  std::optional<int> ranks{};  ///< Not every launcher says.
};

/// Nothing if this process is by itself: started directly, as the only task of a launcher, or
/// with APINT_MPI=0. Any other value of APINT_MPI stands for a launcher that is not known here.
std::optional<Launch> find_launch();

/// Calls MPI_Init. Throws InputError in place of that if it can be foreseen to end the process.
void start_mpi();

/// Throws InputError if MPI, once started, has not found the launcher's other processes.
void require_all_ranks(const Launch& launch);

}  // namespace apint
