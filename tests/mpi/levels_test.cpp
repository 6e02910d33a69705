#include <cmath>

#include "integrators/level.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"
#include "tests/support/toy_parareal.hpp"

// As in driver_test.cpp, CHECK alone.
namespace apint {
namespace {

/// x' = −x + force(t), all of it in N.
Problem decay(const std::function<double(double)>& force = {}) {
  Problem problem;
  problem.frequencies = problem.damping = {0};
  problem.nonlinear = [](ConstModes u, Modes out) { out[0] = -u[0]; };
  if (force) {
    problem.nonlinear_at = [force](double t, ConstModes u, Modes out) { out[0] = force(t) - u[0]; };
  }
  return problem;
}

/// Without a linear part, a Strang step is a midpoint step.
SolverSpec midpoint(double step) {
  return {.method = strang_method(), .step = step};
}

/// The fine solver for slices of `length`, with so many levels of parareal inside.
SolverSpec fine_solver(int levels, double length, int slices, int iterations) {
  if (levels == 0) return midpoint(length / 10);
  const double inner = length / slices;
  return nested_solver(
      {slices, iterations, midpoint(inner), fine_solver(levels - 1, inner, slices, iterations)},
      length);
}

}  // namespace

TEST_CASE("A graded run in lanes has the same bits on any ranks, and counts no idle lane") {
  const Comm world(MPI_COMM_WORLD);
  const Problem problem = shallow_water(0.1, 16);
  const auto run = [&](const Comm& comm, bool lanes, int schedule) {
    SolverSpec fine = midpoint(0.01);
    fine.earlier = {{.step = 0.025}};
    fine.lanes = lanes;
    const Level level(comm, problem, midpoint(0.05), fine, 27, 0.05);
    CHECK((level.solvers().fine.width == 1) == (!lanes || !level.fine().why_no_lanes().empty()));
    return Driver(comm, smooth_state(problem), level.solvers(), driver_options(27, 4, schedule))
        .run();
  };
  const DriverResult found = run(world, true, GENERATE(0, 1));
  const DriverResult alone = run(Comm::alone(), true, 0);
  CHECK(found.final_state == alone.final_state);
  CHECK(found.updates == alone.updates);
  CHECK(FieldDistance(problem)(found.final_state, run(world, false, 0).final_state) < 1e-13);
  CHECK(found.log[1].fine.nonlinear == 27L * 2 * 2);
  CHECK(found.log[4].fine.nonlinear == 25L * 5 * 2);
}

TEST_CASE("Levels give the errors of an independent program") {
  const Comm world(MPI_COMM_WORLD);
  const Problem problem = decay();
  const int levels = GENERATE(0, 1);
  const Level level(world, problem, midpoint(0.25), fine_solver(levels, 0.25, 10, 1), 8, 0.25);
  Driver driver(world, State{1}, level.solvers(), driver_options(8, 1));
  const DriverResult result = driver.run();
  double mean = 0;
  driver.solution().visit_on_root(
      [&](int slice, ConstModes u) { mean += std::abs(u[0] - std::exp(-0.25 * (slice + 1))) / 9; });
  CHECK(world.from_root(mean) ==
        Approx(levels == 0 ? 1.256621281e-5 : 1.956295816e-5).epsilon(1e-8));
  // An inner solve is 10 + 9 coarse steps and 100 fine ones, of two evaluations each.
  CHECK(result.log[1].fine.nonlinear == 8L * (levels == 0 ? 20 : 238));
  CHECK(level.serial_steps() == (levels == 0 ? 10 : 100));
}

TEST_CASE("Ranks that share inner levels give the bits and the counts of one, also after a pause") {
  const Comm world(MPI_COMM_WORLD);
  const Problem problem = shallow_water(0.1, 12);
  const State initial = smooth_state(problem);
  const int slices = GENERATE(1, 2, 3);
  DriverOptions options = driver_options(slices, 2, GENERATE(0, 1));
  if (GENERATE(false, true)) options.tolerance = 1e-3;
  SolverSpec coarse{.method = hmm_method(), .step = 0.2};
  coarse.averaging = {.window = 0.2, .samples = 6, .evaluation = Evaluation::quadrature};
  coarse.averaging->ranks = 2;
  SolverSpec innermost = midpoint(0.01);
  innermost.earlier = {{.step = 0.02}};
  SolverSpec fine =
      nested_solver({2, 1, coarse, nested_solver({3, 2, coarse, innermost}, 0.1)}, 0.2);
  fine.lanes = true;

  const Level lone(Comm::alone(), problem, coarse, fine, slices, 0.2);
  DriverOptions saving = options;
  std::optional<Driver> unbroken;
  DriverState saved;
  std::vector<State> states;
  OnPause save([&] {
    saved = unbroken->state();
    states.clear();
    for (const Trajectory* all : unbroken->trajectories()) {
      all->visit_on_root([&](int, ConstModes u) { states.emplace_back(u.begin(), u.end()); });
    }
  });
  saving.hooks = {&save};
  saving.pause_seconds = 0.2;
  const DriverResult expected =
      unbroken.emplace(Comm::alone(), initial, lone.solvers(), saving).run();

  const Level shared(world, problem, coarse, fine, slices, 0.2);
  const bool resumes = GENERATE(false, true);
  if (resumes) options.pause_seconds = 0.2;
  Driver driver(world, initial, shared.solvers(), options);
  if (resumes) {
    driver.resume(saved);
    auto next = states.begin();
    for (Trajectory* all : driver.trajectories()) {
      all->fill_from_root([&](Modes u) { std::copy_n((next++)->begin(), u.size(), u.begin()); });
    }
  }
  const DriverResult found = driver.run();
  CHECK(found.final_state == expected.final_state);
  CHECK(found.updates == expected.updates);
  CHECK(found.last_grade.nonlinear == expected.last_grade.nonlinear);
  CHECK(found.last_grade.averaged == expected.last_grade.averaged);
  CHECK(found.cost_model.inner->inner->grades() == 2);
  if (!resumes && world.size() <= 2 * slices) CHECK(shared.fine().evaluations().nonlinear > 0);
}

TEST_CASE("Inner levels know the time, and their divergence and failures reach all ranks") {
  const Comm world(MPI_COMM_WORLD);
  const auto run = [&](const std::function<double(double)>& force) {
    const Problem problem = decay(force);
    const Level level(world, problem, midpoint(1), fine_solver(2, 1, 3, 3), 2, 1);
    return Driver(world, State{0.5}, level.solvers(), driver_options(2, 2)).run();
  };
  const State end = run([](double t) { return std::cos(t); }).final_state;
  CHECK(end[0].real() == Approx((std::cos(2) + std::sin(2)) / 2).margin(5e-5));

  // Only the innermost steps come into this gap.
  const auto is_in_gap = [](double t) { return t > 1.9 && t < 1.92; };
  const DriverResult lost = run([&](double t) { return is_in_gap(t) ? HUGE_VAL : 0; });
  CHECK(lost.iterations == 1);
  CHECK(lost.diverged_slice == 1);
  CHECK_THROWS_WITH(
      run([&](double t) { return is_in_gap(t) ? throw std::runtime_error("gap") : 0; }), "gap");
}

}  // namespace apint
