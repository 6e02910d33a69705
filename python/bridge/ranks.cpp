#include <array>

#include "cli/launch.hpp"
#include "libcore/comm.hpp"
#include "python/bridge/bridge.hpp"

namespace apint::bridge {
namespace {

bool has_ended() {
  int is_ended = 0;
  MPI_Finalized(&is_ended);
  return is_ended != 0;
}

}  // namespace

std::string mpi_library() {
  std::array<char, MPI_MAX_LIBRARY_VERSION_STRING> text{};
  int length = 0;
  MPI_Get_library_version(text.data(), &length);
  return text.data();
}

std::pair<std::optional<MPI_Fint>, bool> start_world() {
  if (has_ended()) return {};
  const std::optional<Launch> launch = find_launch();
  int was_started = 0;
  MPI_Initialized(&was_started);
  if (was_started == 0) {
    if (!launch) return {};
    start_mpi();
  }
  if (launch) require_all_ranks(*launch);
  return {MPI_Comm_c2f(MPI_COMM_WORLD), was_started == 0};
}

void end_world() {
  if (!has_ended()) MPI_Finalize();
}

std::optional<std::string> first_offer(MPI_Comm comm, const std::optional<std::string>& offer) {
  const Comm ranks(comm);
  const int first =
      ranks.size() - static_cast<int>(ranks.max(offer ? ranks.size() - ranks.rank() : 0));
  if (first == ranks.size()) return {};
  std::string text = offer.value_or("");
  ranks.broadcast(text, first);
  return text;
}

}  // namespace apint::bridge
