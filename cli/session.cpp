#include "cli/session.hpp"

#include <unistd.h>

#include <string_view>

namespace apint {
namespace {

/// Every launcher tells its processes their rank through the environment.
bool is_launched() {
  for (char** variable = environ; *variable != nullptr; ++variable) {
    for (const std::string_view prefix :
         {"OMPI_COMM_WORLD_", "PMI_", "PMIX_RANK=", "MV2_COMM_WORLD_",
          "MPIRUN_RANK=", "MPI_LOCALRANKID=", "PALS_RANKID=", "ALPS_APP_PE=", "MP_CHILD=",
          "SLURM_STEP_NUM_TASKS=", "APINT_MPI="}) {
      if (std::string_view(*variable).starts_with(prefix)) return true;
    }
  }
  return false;
}

}  // namespace

Session::Session(int& argc, char**& argv) {
  int is_started = 0;
  MPI_Initialized(&is_started);
  if (is_started == 0) {
    if (!is_launched()) return;
    MPI_Init(&argc, &argv);
    started_mpi_ = true;
  }
  world_.emplace(MPI_COMM_WORLD);
}

Session::~Session() {
  world_.reset();
  if (started_mpi_) MPI_Finalize();
}

}  // namespace apint
