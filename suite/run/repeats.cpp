#include "suite/run/repeats.hpp"

#include "libcore/timing.hpp"
#include "suite/run/parareal_run.hpp"

namespace apint {
namespace {

constexpr double budget_seconds = 4;
constexpr int most_unasked = 15;
/// An interval takes so many, and is worth twice the budget.
constexpr int for_an_interval = 5;

int repeats_in_budget(double round_seconds) {
  const auto fitting = static_cast<int>(std::fmin(most_unasked, budget_seconds / round_seconds));
  return for_an_interval * round_seconds <= 2 * budget_seconds ? std::max(fitting, for_an_interval)
                                                               : fitting;
}

double time_parareal(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run) {
  const PreparedParareal prepared = prepare_parareal(comm, ivp.problem, run);
  DriverOptions options = driver_options(ivp, run);
  // Without a tolerance nothing needs the updates.
  if (!run.tolerance) options.update = [](ConstModes, ConstModes, ConstModes) { return 0.0; };
  const DriverTimes times =
      Driver(comm, ivp.initial, prepared.level->solvers(), options).run().times;
  return prepared.seconds + times.wall + times.measurement;
}

}  // namespace

Repeats time_repeats(const Comm& comm, const InitialValueProblem& ivp, const FinishedRun& finished,
                     const SerialWinner& winner, std::optional<int> repeats, Checkpoint& checkpoint,
                     Progress& progress) {
  const RunSpec& run = finished.run;
  const double parareal = finished.entry.wall.value_or(NAN) + finished.entry.setup.value_or(NAN);
  const double serial = winner.seconds + winner.setup;
  const int rounds = comm.from_root(repeats.value_or(repeats_in_budget(parareal + serial)));
  if (rounds <= 1) return {{parareal}, {serial}};

  progress.start(run.name + ": timing");
  int done = 0;
  const Sampler parallel = [&] {
    progress.update(static_cast<double>(done++) / rounds);
    checkpoint.pause(false);
    return time_parareal(comm, ivp, run);
  };
  const Sampler alone = [&] {
    double seconds = 0;
    comm.on_root([&] {
      const auto [setup, solve] = time_serial_solve(ivp, run, winner);
      seconds = setup + solve;
    });
    return seconds;
  };
  std::vector<Samples> samples = time_in_turn(comm, {parallel, alone}, {rounds, rounds});
  return {std::move(samples[0]), std::move(samples[1])};
}

}  // namespace apint
