// What each simulated rank runs. Cluster::run starts it with a job file and a report file.
#include <mpi.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <limits>
#include <vector>

#include "libcore/driver.hpp"
#include "libcore/fields.hpp"
#include "simulation/parareal_case.hpp"
#include "suite/io/document.hpp"
#include "suite/io/files.hpp"

namespace apint {
namespace {

/// The time of one message of each size, as half a round trip between two ranks.
Json ping_pong(const Comm& comm, const Json& sizes) {
  constexpr int round_trips = 100;
  const int other = 1 - comm.rank();
  Json seconds = Json::array();
  for (const Json& modes : sizes) {
    State message(modes.get<std::size_t>());
    comm.barrier();
    const double start = now();
    for (int trip = 0; trip < round_trips; ++trip) {
      if (comm.is_root()) comm.send(message, other, 0);
      comm.receive(message, other, 0);
      if (!comm.is_root()) comm.send(message, other, 0);
    }
    seconds.push_back((now() - start) / (2 * round_trips));
  }
  return seconds;
}

/// Ranks take turns in one process, and no solver call spans a turn, so they share the solvers.
Json solve(const Comm& comm, const Json& job) {
  static const PararealCase run(job.at("descriptor"), job.at("run"));
  const auto cost = [&](const char* name) { return job.value(name, 0.0); };
  const double fine_cost = cost("fine_slice");
  const double coarse_cost = cost("coarse_slice");
  const double driver_cost = cost("driver_slice");
  const double update_cost = cost("update");
  const auto charge = [](double seconds) {
    if (seconds > 0) smpi_execute(seconds);
  };

  double first_start = std::numeric_limits<double>::max();
  double last_end = 0;
  DriverOptions options = run.options;
  options.distance = [&, distance = options.distance](ConstModes a, ConstModes b) {
    charge(update_cost);
    return distance(a, b);
  };
  options.observer = [&](int iteration, int slice, ConstModes) {
    if (slice == iteration - 1) charge(driver_cost);  // An exact slice has no coarse solve.
    if (iteration > 0 || run.options.iterations == 0) last_end = now();
  };
  const auto coarse = [&](Modes u, int slice) {
    if (slice == 0) first_start = now();
    run.coarse(u, slice);
    charge(coarse_cost + driver_cost);  // All of it before the next rank can start.
  };
  std::array<std::int64_t, 2> fine_solves_and_nanoseconds{};
  const auto fine = [&](Modes u, int slice) {
    const double start = now();
    run.fine(u, slice);
    charge(fine_cost);
    fine_solves_and_nanoseconds[0] += 1;
    fine_solves_and_nanoseconds[1] += std::llround((now() - start) * 1e9);
  };
  const DriverResult result = Driver(comm, run.initial, coarse, fine, options).run();
  if (result.status == Status::diverged) throw std::runtime_error("the run diverged");

  // All hosts share one clock, so the time does not depend on when each left the first barrier.
  const double wall = comm.max(last_end) + comm.max(-first_start);
  comm.sum(fine_solves_and_nanoseconds);
  if (!comm.is_root()) return {};
  const auto [solves, nanoseconds] = fine_solves_and_nanoseconds;
  return {{"wall", wall},
          {"fine_slice",
           json_number(1e-9 * static_cast<double>(nanoseconds) / static_cast<double>(solves))},
          {"updates", result.updates},
          {"final_state", fields_of(run.problem, result.final_state)}};
}

void run_job(const char* job_file, const char* report_file) {
  const Comm comm(MPI_COMM_WORLD);
  static const Json job = read_document(job_file).root;
  const Json report =
      job.contains("ping_pong") ? ping_pong(comm, job.at("ping_pong")) : solve(comm, job);
  if (comm.is_root()) write_file(report_file, format_json(report));
}

}  // namespace
}  // namespace apint

__attribute__((visibility("default"))) int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  try {
    if (argc != 3) throw std::invalid_argument("expected a job and a report file");
    apint::run_job(argv[1], argv[2]);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "simulation: %s\n", error.what());
    MPI_Abort(MPI_COMM_WORLD, 3);
  }
  MPI_Finalize();
  return 0;
}
