#include "libcore/driver.hpp"

#include <numeric>
#include <random>

#include "libcore/speedup.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

// These run on several numbers of ranks. They use CHECK alone, since a rank that left a test early
// would leave the others waiting.
namespace apint {
namespace {

/// u' = i (1 + |u|²) u + n/50 on slice n, by Euler steps.
Propagator euler(int steps) {
  return [steps](Modes u, int slice) {
    for (Complex& z : u) {
      for (int j = 0; j < steps; ++j) {
        z += 0.1 / steps * (Complex(0, 1 + std::norm(z)) * z + slice / 50.0);
      }
    }
  };
}

/// Parareal as its formula reads, with every slice redone in every iteration.
std::vector<State> textbook(const State& initial, int slices, int iterations) {
  const auto solved = [](int steps, State u, int slice) {
    euler(steps)(u, slice);
    return u;
  };
  std::vector<State> u(slices + 1, initial);
  for (int n = 0; n < slices; ++n) u[n + 1] = solved(1, u[n], n);
  for (int k = 1; k <= iterations; ++k) {
    const std::vector<State> old = u;
    for (int n = 0; n < slices; ++n) {
      const State f = solved(8, old[n], n);
      const State g = solved(1, u[n], n);
      const State g_old = solved(1, old[n], n);
      for (std::size_t j = 0; j < f.size(); ++j) u[n + 1][j] = f[j] + (g[j] - g_old[j]);
    }
  }
  return u;
}

DriverOptions driver_options(int slices, int iterations, Schedule schedule) {
  DriverOptions options;
  options.slices = slices;
  options.iterations = iterations;
  options.schedule = schedule;
  return options;
}

Schedule either_schedule(int choice) {
  return choice % 2 == 0 ? Schedule::pipelined : Schedule::bulk;
}

}  // namespace

TEST_CASE("The driver gives the bits of the formula, however it is run") {
  const Comm world(MPI_COMM_WORLD);
  std::mt19937 random(3);
  const auto below = [&](int count) { return static_cast<int>(random() % count); };
  for (int trial = 0; trial < 60; ++trial) {
    // Long states make MPI hold a message back until its receiver asks for it.
    const State initial(trial % 10 == 0 ? 5000 : 2, Complex(0.5, 0.1));
    const int slices = 1 + below(trial % 10 == 0 ? 9 : 17);
    DriverOptions options = driver_options(slices, below(slices + 3), either_schedule(below(2)));
    options.team_size = 1 + below(3);
    if (below(2) == 0) options.tolerance = std::pow(10.0, -below(12));
    if (below(3) == 0) options.pause = [](bool) {};
    options.pause_seconds = 0;
    CAPTURE(trial, slices, options.iterations, options.team_size);

    const DriverResult found = Driver(world, initial, euler(1), euler(8), options).run();
    options.schedule = Schedule::bulk;
    const DriverResult alone = Driver(Comm::alone(), initial, euler(1), euler(8), options).run();
    CHECK(found.updates == alone.updates);
    CHECK(found.status == alone.status);
    CHECK((found.final_state == textbook(initial, slices, found.iterations).back()));
    for (int k = 0; k <= found.iterations; ++k) {
      CHECK(found.log[k].coarse.solves == slices - k);
      CHECK(found.log[k].fine.solves == (k == 0 ? 0 : slices - k + 1));
    }
    for (int k = 1; k < found.iterations; ++k) CHECK(found.updates[k - 1] > options.tolerance);
  }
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

TEST_CASE("A run saved at any pause goes on to the same bits on other ranks") {
  const Comm world(MPI_COMM_WORLD);
  const State initial{0.5, 0.3};
  DriverOptions options = driver_options(9, 3, either_schedule(GENERATE(0, 1)));
  options.pause_seconds = 0;
  options.measure = [](int slice, ConstModes u) {
    return ErrorPair{std::abs(u[0]), 1.0 / (1 + slice)};
  };
  std::vector<std::pair<DriverState, std::vector<State>>> saves;
  std::optional<Driver> unbroken;
  options.pause = [&](bool) {
    auto& [state, states] = saves.emplace_back(unbroken->state(), std::vector<State>{});
    for (const Trajectory* trajectory : unbroken->trajectories()) {
      for (int n = 0; n < 9; ++n)
        states.emplace_back((*trajectory)[n].begin(), (*trajectory)[n].end());
    }
  };
  const auto expected = unbroken.emplace(Comm::alone(), initial, euler(1), euler(8), options).run();
  CHECK(saves.size() > 20);
  CHECK(expected.log.back().errors[1] == 1);  // That of the first slice, long since exact.

  options.pause = [](bool) {};
  for (const auto& save : saves) {
    Driver driver(world, initial, euler(1), euler(8), options);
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

TEST_CASE("A team's average has the bits of one rank's") {
  const Comm world(MPI_COMM_WORLD);
  Problem problem = shallow_water(0.1, 12);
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

  if (world.rank() == world.size() - 1) {
    problem.nonlinear = [](ConstModes, Modes) { throw std::runtime_error("no term"); };
  }
  CHECK_THROWS_WITH(shared.propagator(0.2)(u, 0), "no term");
}

TEST_CASE("Each slice is dealt to one rank, and the ranks' shares differ by one at most") {
  std::mt19937 random(4);
  for (int trial = 0; trial < 200; ++trial) {
    const auto slices = static_cast<int>(1 + random() % 300);
    const auto ranks = static_cast<int>(1 + random() % 40);
    std::vector<int> held(ranks);
    for (int n = 0; n < slices; ++n) ++held.at(owner_of(n, ranks));
    for (int rank = 0; rank < ranks; ++rank) CHECK(held[rank] == slices_held(slices, rank, ranks));
    CHECK(*std::max_element(held.begin(), held.end()) -
              *std::min_element(held.begin(), held.end()) <=
          1);
  }
}

TEST_CASE("The speedup models give their closed forms") {
  const CostModel costs{.slices = 1250, .steps = 1250, .iterations = 5, .coarse_slice = 449};
  CHECK(paper_model(costs) == Approx(113.595).epsilon(1e-5));
  CHECK(measured_cost_model(costs) == Approx(0.462825).epsilon(1e-5));
  CHECK(pipelined_model(costs) == Approx(2.74246).epsilon(1e-5));
  const auto predicted = [&](const Deployment& on) {
    return costs.serial_time() / predicted_wall(costs, on);
  };
  CHECK(predicted({.ranks = 1250}) == Approx(pipelined_model(costs)).epsilon(0.005));
  CHECK(predicted({.ranks = 1250, .schedule = Schedule::bulk}) ==
        Approx(measured_cost_model(costs)).epsilon(0.005));
  CHECK(predicted({.ranks = 2}) == Approx(2 * 1250.0 / (5 * 1250 + 6 * 449)).epsilon(0.005));
}

}  // namespace apint
