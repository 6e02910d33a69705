#include "cli/session.hpp"

#include <fmt/format.h>

#include <utility>

#include "libcore/errors.hpp"
#include "suite/run/build_info.hpp"

namespace apint {
namespace {

/// On unlike nodes a portable build chooses unlike instructions, which round differently.
void require_one_build(const Comm& world) {
  const std::string_view own = build_info().flags;
  std::string first(own);
  world.broadcast(first);
  world.together([&] {
    if (own == first) return;
    throw InputError(fmt::format(
        "rank 0 runs code built with \"{}\" and rank {} with \"{}\". Use like nodes, or hide the "
        "wider instructions, as with GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX512F",
        first, world.rank(), own));
  });
}

}  // namespace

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
  require_one_build(world());
}

Session::~Session() {
  world_.reset();
  if (started_mpi_) MPI_Finalize();
}

}  // namespace apint
