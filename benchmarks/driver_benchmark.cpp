// The driver by itself. Its own time for each slice, on one rank:
//     driver_benchmark
// Measured over predicted time, for solvers that only sleep and states of growing length:
//     mpirun -n 8 --oversubscribe --mca btl_vader_single_copy_mechanism none driver_benchmark
#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <thread>

#include "libcore/driver.hpp"

namespace apint {
namespace {

void time_own_work() {
  const SliceSolver nothing{[](std::span<const Crossing>, int) {}};
  for (const int block : {1, 8}) {
    DriverOptions options;
    options.slices = 64;
    options.iterations = 5;
    options.block = block;
    options.distance = [](ConstModes, ConstModes) { return 0.0; };
    double least = HUGE_VAL;
    for (int repeat = 0; repeat < 200; ++repeat) {
      const DriverResult result =
          Driver(Comm::alone(), State(96), {nothing, nothing}, options).run();
      least = std::min(least, result.cost_model.coarse_slice);
    }
    fmt::print("96 modes in blocks of {}: a sweep takes {:.0f} ns for each slice, beside G\n",
               block, least * 1e9);
  }
}

void time_long_messages(const Comm& world) {
  constexpr double fine = 0.08;
  constexpr double coarse = 0.01;
  const auto sleeper = [](double seconds) {
    return SliceSolver{[seconds](std::span<const Crossing>, int) {
      std::this_thread::sleep_for(std::chrono::duration<double>(seconds));
    }};
  };
  DriverOptions options;
  options.slices = 80;
  options.iterations = 3;
  for (const std::size_t modes : {200, 300, 30'000}) {
    const DriverResult result =
        Driver(world, State(modes), {sleeper(coarse), sleeper(fine)}, options).run();
    const double predicted = predicted_wall({.slices = options.slices,
                                             .iterations = options.iterations,
                                             .coarse_slice = coarse,
                                             .fine_batch = {fine}},
                                            result.deployment);
    if (!world.is_root()) continue;
    fmt::print("{} modes: measured {:.2f} s, predicted {:.2f} s, ratio {:.2f}\n", modes,
               result.times.wall, predicted, result.times.wall / predicted);
  }
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  if (const apint::Comm world(MPI_COMM_WORLD); world.size() == 1) {
    apint::time_own_work();
  } else {
    apint::time_long_messages(world);
  }
  MPI_Finalize();
}
