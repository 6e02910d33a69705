// What each simulated rank runs. Cluster::run starts it with a job file and a report file.
#include <mpi.h>

#include <array>
#include <cstdio>
#include <limits>
#include <vector>

#include "libcore/fields.hpp"
#include "simulation/job.hpp"
#include "simulation/parareal_case.hpp"
#include "suite/descriptor/initial.hpp"

namespace apint {
namespace {

/// The time of one message of each size, as half a round trip between two ranks.
JobReport ping_pong(const Comm& comm, const std::vector<std::size_t>& sizes) {
  constexpr int round_trips = 100;
  const int other = 1 - comm.rank();
  JobReport report;
  for (const std::size_t modes : sizes) {
    State message(modes);
    comm.barrier();
    const double start = now();
    for (int trip = 0; trip < round_trips; ++trip) {
      if (comm.is_root()) comm.send(message, other, 0);
      comm.receive(message, other, 0);
      if (!comm.is_root()) comm.send(message, other, 0);
    }
    report.messages.push_back((now() - start) / (2 * round_trips));
  }
  return report;
}

void charge(double seconds) {
  if (seconds > 0) smpi_execute(seconds);
}

/// Ranks take turns in one process, and no solver call spans a turn, so they share the solvers.
JobReport solve(const Comm& comm, const Job& job) {
  static const PararealCase run(*job.descriptor, job.run);
  static const Solvers& native = run.level.solvers();
  const Charges charges =
      job.charges.value_or(Charges{.fine_batch = std::vector<double>(native.fine.grades)});

  double first_start = std::numeric_limits<double>::max();
  double last_end = 0;
  std::array<double, 1> fine_seconds{};
  DriverOptions options = run.options;
  options.update = [&, update = options.update](ConstModes start, ConstModes a, ConstModes b) {
    charge(charges.update);
    return update(start, a, b);
  };
  options.observer = [&](int iteration, int /*slice*/, ConstModes) {
    if (iteration > 0 || run.options.iterations == 0) last_end = now();
  };
  const Loads& loads = native.rough.value().loads;
  Solvers solvers{.slice_length = native.slice_length, .rough = native.rough};
  solvers.coarse.advance = [&](std::span<const Crossing> one, int iteration) {
    if (one[0].slice == 0) first_start = now();
    native.coarse.advance(one, iteration);
    // All of it is spent before the next rank can start.
    charge(charges.coarse_slice * loads.coarse.batches({one[0].slice, one[0].slice + 1}) +
           charges.driver_slice);
  };
  solvers.fine = {
      [&](std::span<const Crossing> batch, int iteration) {
        const double start = now();
        native.fine.advance(batch, iteration);
        const int grade = grade_of(iteration, native.fine.grades);
        const Slices slices{batch.front().slice, batch.back().slice + 1};
        charge(charges.fine_batch.at(grade) * loads.fine(grade).batches(slices, native.fine.width));
        fine_seconds[0] += now() - start;
      },
      native.fine.width, native.fine.grades};
  const DriverResult result = Driver(comm, run.initial, std::move(solvers), options).run();
  if (result.status == Status::diverged) throw std::runtime_error("the run diverged");

  // All hosts share one clock, so the time does not depend on when each left the first barrier.
  const double wall = comm.max(last_end) + comm.max(-first_start);
  comm.sum(fine_seconds);
  if (!comm.is_root()) return {};
  return {.wall = wall,
          .fine_seconds = fine_seconds[0],
          .updates = result.updates,
          .final_state =
              with_background(*run.spec.problem, fields_of(run.problem, result.final_state))};
}

void run_job(const char* job_file, const char* report_file) {
  const Comm comm(MPI_COMM_WORLD);
  static const Job job = load<Job>(job_file);
  const JobReport report = job.descriptor ? solve(comm, job) : ping_pong(comm, job.ping_pong);
  if (comm.is_root()) save(report, report_file);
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
