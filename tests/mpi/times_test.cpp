#include <chrono>
#include <thread>

#include "libcore/driver.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

TEST_CASE("The time of a shared coarse solver counts on every rank that makes its solves") {
  const Comm world(MPI_COMM_WORLD);
  const SliceSolver sleeper{[](std::span<const Crossing>, int) {
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }};
  DriverOptions options;
  options.slices = 14;
  options.iterations = 0;
  const Solvers solvers{.coarse = sleeper, .fine = sleeper, .coarse_group_size = world.size()};
  // A sleep is never shorter than asked, so this does not depend on the machine's load.
  CHECK(Driver(world, State(2), solvers, options).run().times.coarse >= 14 * 2e-3);
}

}  // namespace
}  // namespace apint
