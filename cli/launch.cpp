#include "cli/launch.hpp"

#include <fmt/format.h>
#include <mpi.h>

#include <array>
#include <charconv>
#include <cstdlib>
#include <string_view>

#include "libcore/errors.hpp"

namespace apint {
namespace {

struct Launcher {
  const char* rank_variable;
  const char* size_variable;  ///< Null if it has none.
};

constexpr const char* slurm_size = "SLURM_STEP_NUM_TASKS";

/// A launcher that may run inside a step of Slurm comes before Slurm. PMIx comes after, since it
/// has no size to show that a step is of one task.
constexpr std::array<Launcher, 11> launchers{{{"OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"},
                                              {"MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"},
                                              {"PMI_RANK", "PMI_SIZE"},
                                              {"MPIRUN_RANK", "MPIRUN_NPROCS"},
                                              {"MP_CHILD", "MP_PROCS"},
                                              {"PMI_ID", nullptr},
                                              {"PALS_RANKID", nullptr},
                                              {"ALPS_APP_PE", nullptr},
                                              {"MPI_LOCALRANKID", nullptr},
                                              {"SLURM_PROCID", slurm_size},
                                              {"PMIX_RANK", nullptr}}};

std::string_view variable_text(const char* name) {
  const char* text = name == nullptr ? nullptr : std::getenv(name);
  return text == nullptr ? "" : text;
}

std::optional<int> variable_number(const char* name) {
  const std::string_view text = variable_text(name);
  int number = 0;
  if (std::from_chars(text.data(), text.data() + text.size(), number).ec != std::errc()) return {};
  return number;
}

#if defined(OPEN_MPI)
/// Open MPI 4 can be built with components that speak Slurm's older protocols. Debian's is not.
bool speaks_old_pmi() {
  int ignored = 0;
  if (MPI_T_init_thread(MPI_THREAD_SINGLE, &ignored) != MPI_SUCCESS) return true;
  for (const char* name :
       {"pmix_s1_major_version", "pmix_s2_major_version", "pmix_cray_major_version"}) {
    if (MPI_T_cvar_get_index(name, &ignored) == MPI_SUCCESS) return true;
  }
  return false;
}
#endif

/// Open MPI ends the process if a step of Slurm offers it no way to reach the other tasks.
void require_way_to_connect() {
#if defined(OPEN_MPI)
  const int tasks = variable_number(slurm_size).value_or(1);
  if (tasks == 1 || variable_number("OMPI_COMM_WORLD_RANK") || variable_number("PMIX_RANK")) return;
  if (speaks_old_pmi()) return;
  throw InputError(fmt::format(
      "Slurm started {} tasks, but gave Open MPI no way to connect them. Use srun --mpi=pmix or "
      "mpirun. APINT_MPI=0 lets each task run by itself, and APINT_MPI=1 starts MPI regardless",
      tasks));
#endif
}

}  // namespace

std::optional<Launch> find_launch() {
  const std::string_view wish = variable_text("APINT_MPI");
  if (wish == "0") return {};
  std::optional<Launch> otherwise =
      wish.empty() ? std::nullopt : std::optional(Launch{.evidence = "APINT_MPI"});
  if (variable_number("OMPI_COMM_WORLD_SIZE") == 1) return otherwise;
  bool is_single = false;  // Perhaps only in an outer step, whose variables are inherited.
  for (const auto& [rank_variable, size_variable] : launchers) {
    const std::optional<int> rank = variable_number(rank_variable);
    const std::optional<int> ranks = variable_number(size_variable);
    // A batch script has a SLURM_PROCID too, though it is no step.
    if (!ranks && (!rank || size_variable == slurm_size)) continue;
    if (ranks) is_single = ranks == 1;
    if (is_single) continue;
    return Launch{.evidence = fmt::format("{}={}", ranks ? size_variable : rank_variable,
                                          ranks ? *ranks : *rank),
                  .rank = rank.value_or(0),
                  .ranks = ranks};
  }
  return otherwise;
}

void start_mpi() {
  if (variable_text("APINT_MPI").empty()) require_way_to_connect();
  MPI_Init(nullptr, nullptr);
}

void require_all_ranks(const Launch& launch) {
  int found = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &found);
  if (found > 1 || (launch.ranks.value_or(1) <= 1 && launch.rank == 0)) return;
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> version{};
  int length = 0;
  MPI_Get_library_version(version.data(), &length);
  const std::string_view library = version.data();
  throw InputError(fmt::format(
      "a launcher started several processes ({}), but MPI finds this one alone, so all would do "
      "the same work and write the same files. The launcher does not belong to the MPI that apint "
      "was built with, {}: use its own mpirun, or srun with the right --mpi=. APINT_MPI=0 lets "
      "each process run by itself",
      launch.evidence, library.substr(0, library.find_first_of(",\n"))));
}

}  // namespace apint
