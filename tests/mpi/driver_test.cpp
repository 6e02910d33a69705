#include "libcore/driver.hpp"

#include <random>

#include "libcore/serial_solve.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"
#include "tests/support/toy_parareal.hpp"

// These run on several numbers of ranks. They use CHECK alone, since a rank that left a test early
// would leave the others waiting.
namespace apint {
namespace {

Schedule either_schedule(int choice) {
  return choice % 2 == 0 ? Schedule::pipelined : Schedule::bulk;
}

}  // namespace

TEST_CASE("The driver gives the bits of the formula, however it is run") {
  const Comm world(MPI_COMM_WORLD);
  std::mt19937 random(3);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 90; ++trial) {
    // Long states make MPI hold a message back until its receiver asks for it.
    const State initial(trial % 10 == 0 ? 5000 : 2, Complex(0.5, 0.1));
    const int slices = 1 + below(trial % 10 == 0 ? 9 : 17);
    const int grades = 1 + below(3);
    DriverOptions options = driver_options(slices, below(slices + 4), below(2));
    Solvers solvers = euler_solvers(grades, 1 + (below(3) + world.rank()) % 3);
    solvers.coarse_group_size = 1 + below(3);
    if (below(2) == 0) options.block = 1 + below(5);
    if (below(2) == 0) options.tolerance = std::pow(10.0, -below(12));
    if (below(3) == 0) options.pause_seconds = 0;
    CAPTURE(trial, slices, grades, options.iterations, solvers.coarse_group_size);

    const DriverResult found = Driver(world, initial, solvers, options).run();
    options.schedule = Schedule::bulk;
    options.block = 1;
    const DriverResult alone = Driver(Comm::alone(), initial, euler_solvers(grades), options).run();
    CHECK(found.updates == alone.updates);
    CHECK(found.status == alone.status);
    CHECK((found.final_state == textbook(initial, slices, found.iterations, grades).back()));
    for (int k = 1; k <= found.iterations; ++k) {
      CHECK(found.log[k].fine.solves == slices - std::max(0, k - grades));
      CHECK(found.log[k].coarse.solves == found.log[k].fine.solves - 1);
    }
    for (int k = grades; k < found.iterations; ++k) CHECK(found.updates[k - 1] > options.tolerance);
    CHECK(found.iterations >= std::min(options.iterations, grades));
  }
}

TEST_CASE("A graded run is the fine solution after N + L - 1 iterations, and no sooner") {
  const Comm world(MPI_COMM_WORLD);
  State serial{{0.5, 0.1}};
  DriverOptions options = driver_options(3, 99, GENERATE(0, 1));
  options.tolerance = 0;
  const DriverResult exact = Driver(world, serial, euler_solvers(4), options).run();
  options.iterations = 5;
  const DriverResult early = Driver(world, serial, euler_solvers(4), options).run();
  for (int n = 0; n < 3; ++n) euler(8)(serial, n);
  CHECK(exact.iterations == 6);
  CHECK(exact.status == Status::ok);
  CHECK(exact.final_state == serial);
  CHECK(early.status == Status::not_converged);
  CHECK(early.final_state != serial);
}

TEST_CASE(
    "In blocks and groups of ranks the first slice to diverge, or an exception, still reaches "
    "all") {
  const Comm world(MPI_COMM_WORLD);
  std::mt19937 random(5);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 40; ++trial) {
    DriverOptions options = driver_options(14, 4, below(2));
    options.block = 1 + below(4);
    if (below(2) == 0) options.tolerance = 0;
    if (below(3) == 0) options.pause_seconds = 0.2;
    Solvers solvers = euler_solvers(2, 2);
    solvers.coarse_group_size = 1 + below(2);
    const int iteration = 1 + below(4);
    const int slice = 3 + below(11);
    const bool throws = below(2) == 0;
    SliceSolver& faulty = below(2) == 0 ? solvers.coarse : solvers.fine;
    faulty.advance = [=, sound = faulty.advance](std::span<const Crossing> batch, int k) {
      sound(batch, k);
      for (const Crossing& crossing : batch) {
        if (k < iteration || crossing.slice < slice) continue;
        if (throws) throw std::logic_error("faulty");
        crossing.u[0] = std::nan("");
      }
    };
    CAPTURE(trial);
    Driver driver(world, State(trial % 4 == 0 ? 600 : 1, 0.5), solvers, options);
    if (throws) {
      CHECK_THROWS_WITH(driver.run(), "faulty");
      continue;
    }
    const DriverResult result = driver.run();
    CHECK(result.iterations == iteration);
    CHECK(result.diverged_slice == slice);
  }
}

TEST_CASE("Errors are measured against states that were dealt otherwise") {
  const Comm world(MPI_COMM_WORLD);
  Trajectory truth(world, 23, 1);
  double next = 0;
  truth.fill_from_root([&](Modes u) { u[0] = next++; });
  DriverOptions options = driver_options(20, 1);
  options.block = 3;
  options.compared_with = {&truth};
  options.measure = [&](int slice, ConstModes) {
    return ErrorPair{truth.holds(slice) && truth[slice][0].real() == slice ? 0.0 : 1.0,
                     1.0 * slice};
  };
  CHECK(Driver(world, State{0.5}, euler_solvers(), options).run().log[1].errors ==
        ErrorPair{0, 19});
  for (int n = world.rank(); n < 23; n += world.size()) CHECK(truth[n][0].real() == n);
}

TEST_CASE("After N iterations parareal is the fine solution") {
  State serial{{0.5, 0.1}};
  const auto result = parareal(MPI_COMM_WORLD, serial, euler(1), euler(8),
                               {.slices = 6, .iterations = 99, .tolerance = 0.0});
  for (int n = 0; n < 6; ++n) euler(8)(serial, n);
  CHECK(result.iterations == 6);
  CHECK(result.status == Status::ok);
  CHECK(result.final_state == serial);
}

TEST_CASE("The serial solution is a fixed point") {
  const auto result = parareal(MPI_COMM_WORLD, State{0.5}, euler(8), euler(8),
                               {.slices = 9, .iterations = 5, .tolerance = 0.0});
  CHECK(result.updates == std::vector{0.0});
}

TEST_CASE("A tolerance that is not reached, and a NaN, are not convergence") {
  PararealOptions options{.slices = 12,
                          .iterations = 2,
                          .tolerance = 1e-14,
                          .schedule = either_schedule(GENERATE(0, 1))};
  CHECK(parareal(MPI_COMM_WORLD, State{0.5}, euler(1), euler(8), options).status ==
        Status::not_converged);

  options.iterations = 5;
  options.tolerance = GENERATE(std::optional<double>(), 1e3);
  const Propagator faulty = [](Modes u, int slice) {
    euler(8)(u, slice);
    if (slice == 7 || slice == 9) u[0] = std::nan("");
  };
  const auto result = parareal(MPI_COMM_WORLD, State{0.5}, euler(1), faulty, options);
  CHECK(result.status == Status::diverged);
  CHECK(result.iterations == 1);
  CHECK(result.diverged_slice == 7);
  CHECK(parareal(MPI_COMM_WORLD, State{0.5}, faulty, euler(8), options).iterations == 0);
}

TEST_CASE("An exception on one rank reaches all") {
  const PararealOptions options{.slices = 12,
                                .iterations = 4,
                                .tolerance = GENERATE(std::optional<double>(), 1e-14),
                                .schedule = either_schedule(GENERATE(0, 1))};
  const Propagator faulty = [](Modes, int slice) {
    if (slice == 5) throw std::logic_error("slice five");
  };
  CHECK_THROWS_WITH(parareal(MPI_COMM_WORLD, State{0.5}, euler(1), faulty, options), "slice five");
  CHECK_THROWS_WITH(parareal(MPI_COMM_WORLD, State{0.5}, faulty, euler(1), options), "slice five");
  CHECK_THROWS_AS(parareal(MPI_COMM_WORLD, State{0.5}, euler(1), euler(1), {.slices = 0}),
                  std::invalid_argument);
}

/// Asks for every third slice on the last rank.
class EveryThird : public Hook {
 public:
  explicit EveryThird(int ranks) : ranks_(ranks) {}
  [[nodiscard]] std::optional<int> receiver(int slice) const override {
    return slice % 3 == 2 ? std::optional(ranks_ - 1) : std::nullopt;
  }
  void on_slice(int slice, ConstModes u) override {
    seen.emplace_back(slice, State(u.begin(), u.end()));
  }
  void on_progress(double share) override { done = share; }

  std::vector<std::pair<int, State>> seen;
  double done = 0;

 private:
  int ranks_;
};

TEST_CASE("A hook sees the same slices of a serial solve and of converged parareal") {
  const Comm world(MPI_COMM_WORLD);
  const State initial{0.5, 0.3};
  const Solvers solvers = euler_solvers(1);
  EveryThird serial(world.size()), parallel(world.size());
  SerialSolve plan{.slices = 9, .hooks = {&serial}};
  if (world.is_root()) {
    plan.advance = [&](Modes u, int slice) {
      const Crossing crossing{u, slice, slice * solvers.slice_length};
      solvers.fine.advance({&crossing, 1}, 1);
    };
  }
  SerialState state{.u = initial};
  solve_serially(world, plan, state);
  DriverOptions options = driver_options(9, 9, GENERATE(0, 1));
  options.hooks = {&parallel};
  Driver(world, initial, solvers, options).run();

  CHECK(serial.seen.size() == (world.rank() == world.size() - 1 ? 3 : 0));
  CHECK(parallel.seen == serial.seen);
  CHECK(serial.done == 1);
  CHECK(parallel.done == 1);
}

TEST_CASE("A run saved at any pause goes on to the same bits on other ranks") {
  const Comm world(MPI_COMM_WORLD);
  const State initial{0.5, 0.3};
  DriverOptions options = driver_options(9, 3, GENERATE(0, 1));
  const int grades = GENERATE(1, 2);
  options.pause_seconds = 0;
  options.measure = [](int slice, ConstModes u) {
    return ErrorPair{std::abs(u[0]), 1.0 / (1 + slice)};
  };
  std::vector<std::pair<DriverState, std::vector<State>>> saves;
  std::optional<Driver> unbroken;
  OnPause on_pause([&] {
    auto& [state, states] = saves.emplace_back(unbroken->state(), std::vector<State>{});
    for (const Trajectory* trajectory : unbroken->trajectories()) {
      for (int n = 0; n < 9; ++n)
        states.emplace_back((*trajectory)[n].begin(), (*trajectory)[n].end());
    }
  });
  options.hooks = {&on_pause};
  const auto expected =
      unbroken.emplace(Comm::alone(), initial, euler_solvers(grades), options).run();
  CHECK(saves.size() > 20);
  CHECK(expected.log.back().errors[1] == 1);  // That of the first slice, long since exact.

  options.hooks = {};
  for (const auto& save : saves) {
    CHECK(is_within(save.first, 9, 3, grades));
    options.block = 1 + options.block.value_or(0) % 4;
    Driver driver(world, initial, euler_solvers(grades), options);
    driver.resume(save.first);
    auto next = save.second.begin();
    for (Trajectory* trajectory : driver.trajectories()) {
      trajectory->fill_from_root([&](Modes u) { std::copy_n((next++)->begin(), 2, u.begin()); });
    }
    const DriverResult found = driver.run();
    CHECK(found.final_state == expected.final_state);
    CHECK(found.updates == expected.updates);
    for (std::size_t k = 0; k < found.log.size(); ++k) {
      CHECK(found.log[k].errors == expected.log[k].errors);
      CHECK(found.log[k].fine.solves == expected.log[k].fine.solves);
    }
  }
}

TEST_CASE("A shared average has the bits of one rank's") {
  const Comm world(MPI_COMM_WORLD);
  Problem problem = shallow_water(0.1, 12);
  bool fails = false;
  const bool is_callback = GENERATE(false, true);  // Otherwise the samples go in lanes.
  if (is_callback) {
    problem.nonlinear = [&fails, term = problem.nonlinear](ConstModes u, Modes out) {
      if (fails) throw std::runtime_error("no term");
      term(u, out);
    };
  }
  const SolverSpec spec{
      .method = hmm_method(),
      .step = 1,
      .averaging = Averaging{
          .window = 1, .samples = GENERATE(3, 20, 133), .evaluation = Evaluation::quadrature}};
  State u = smooth_state(problem);
  const State expected = solve(problem, spec, u, 0.2);
  const Solver shared(problem, spec, world);
  shared.propagator(0.2)(u, 0);
  CHECK(u == expected);
  std::array count{shared.evaluations().nonlinear};
  world.sum(count);
  CHECK(count[0] == 2 * (spec.averaging->samples - 1));

  fails = world.rank() == world.size() - 1;
  if (is_callback) CHECK_THROWS_WITH(shared.propagator(0.2)(u, 0), "no term");
}

}  // namespace apint
