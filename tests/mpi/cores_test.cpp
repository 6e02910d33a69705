#include <sched.h>

#include <algorithm>
#include <vector>

#include "libcore/comm.hpp"
#include "tests/support/catch.hpp"

#if defined(__linux__)

namespace apint {
namespace {

/// Confines this process to one of the cores that it may use, counted round.
class Pinned {
 public:
  explicit Pinned(int position) {
    ::sched_getaffinity(0, sizeof before_, &before_);
    std::vector<std::size_t> cores;
    for (std::size_t core = 0; core < CPU_SETSIZE; ++core) {
      if (CPU_ISSET(core, &before_)) cores.push_back(core);
    }
    cpu_set_t one{};
    CPU_SET(cores[position % cores.size()], &one);
    ::sched_setaffinity(0, sizeof one, &one);
  }
  Pinned(const Pinned&) = delete;
  Pinned& operator=(const Pinned&) = delete;
  ~Pinned() { ::sched_setaffinity(0, sizeof before_, &before_); }

 private:
  cpu_set_t before_{};
};

TEST_CASE("Cores are the union of the ranks' affinity masks") {
  const int cores = Comm::alone().cores_on_node();
  REQUIRE(Comm(MPI_COMM_WORLD).cores_on_node() == cores);  // The tests are launched unbound.
  {
    const Pinned apart(Comm(MPI_COMM_WORLD).rank());
    const Comm world(MPI_COMM_WORLD);
    CHECK(Comm::alone().cores_on_node() == 1);
    CHECK(world.ranks_on_node() == world.size());
    CHECK(world.cores_on_node() == std::min(cores, world.size()));
    CHECK(world.is_oversubscribed() == (world.size() > cores));
  }
  const Pinned together(0);
  const Comm world(MPI_COMM_WORLD);
  CHECK(world.cores_on_node() == 1);
  CHECK(world.is_oversubscribed() == (world.size() > 1));
}

}  // namespace
}  // namespace apint

#endif
