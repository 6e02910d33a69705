#include "integrators/level.hpp"
#include "libcore/errors.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

namespace apint {
namespace {

constexpr double length = 0.02;

/// From 9 steps in the first slice down to 2, with neighbours that are equal and that are not.
StepSize growing_step() {
  return {[](double t) { return 0.0023 * (1 + 25 * t); }, "growing"};
}

/// Each state across the slice of its position, so many at a time.
std::vector<State> crossed(const Solver& solver, std::vector<State> states, std::size_t at_once) {
  std::vector<Crossing> all;
  for (State& u : states) {
    const auto slice = static_cast<int>(all.size());
    all.push_back({u, slice, slice * length});
  }
  const SliceSolver across = solver.slice_solver(length);
  for (std::size_t first = 0; first < all.size(); first += at_once)
    across.advance(std::span(all).subspan(first, std::min(at_once, all.size() - first)), 1);
  return states;
}

}  // namespace

TEST_CASE("A slice takes the steps of its own start, alone and in any lane") {
  const Problem problem = shallow_water(0.3, 16);
  const std::vector<State> states(11, smooth_state(problem));
  for (const Integrator& method : builtin_methods()) {
    if (method.averages_forward) continue;
    CAPTURE(method.name);
    const Solver single(problem, {.method = method, .step = growing_step()});
    const std::vector<State> found = crossed(single, states, 1);
    for (int n = 0; n < std::ssize(states); ++n) {
      const SolverSpec fixed{.method = method, .step = growing_step().at(n * length)};
      CHECK(found[n] == solve(problem, fixed, states[n], length));
    }
    if (method.adaptive) continue;

    const Solver lanes(problem, {.method = method, .step = growing_step(), .lanes = true});
    const std::vector<State> together = crossed(lanes, states, states.size());
    CHECK(lanes.evaluations().nonlinear == single.evaluations().nonlinear);
    CHECK(crossed(lanes, states, 1) == together);
    CHECK(crossed(lanes, states, 3) == together);
    for (std::size_t n = 0; n < states.size(); ++n)
      CHECK(relative_distance(parts_of(together[n]), parts_of(found[n])) < 1e-13);
  }
}

TEST_CASE("Parareal with varying steps on two levels converges to its serial fine solution") {
  const Problem problem = shallow_water(0.3, 12);
  const State initial = smooth_state(problem);
  const SolverSpec coarse{.method = strang_method(), .step = growing_step()};
  const SolverSpec innermost{.method = oifs_method(), .step = growing_step()};
  const Level level(Comm::alone(), problem, coarse,
                    nested_solver({3, 3, coarse, innermost}, 3 * length), 4, 3 * length);
  DriverOptions options;
  options.slices = options.iterations = 4;
  const State found = Driver(Comm::alone(), initial, level.solvers(), options).run().final_state;

  State serial = initial;
  for (int n = 0; n < 4; ++n) level.serial_fine()(serial, n);
  CHECK(found == serial);
  double steps = 0;
  for (int n = 0; n < 12; ++n)
    steps += static_cast<double>(growing_step().count(length, n * length));
  CHECK(level.serial_steps() == Approx(steps / 4));
}

TEST_CASE("A step that is not positive is refused with its time") {
  const StepSize step([](double t) { return 1 - t; }, "1 - t");
  CHECK(step.counts(0.25, 4).most == 1);
  CHECK_THROWS_AS(step.counts(0.25, 5), InputError);
}

TEST_CASE("In the models the dearest slice sets the pace of a cluster") {
  RoughCosts rough{.coarse = 0, .fine = {2}};
  rough.loads.by_grade = {Load({5, 1, 1, 1}, 1)};
  const CostModel model = expected_cost_model(4, 1, 1, 1, 0, rough);
  CHECK(predicted_wall(model, {.ranks = 1}) == Approx(8));
  CHECK(predicted_wall(model, {.ranks = 4}) == Approx(5));

  DriverResult result;
  result.iterations = 1;
  result.cost_model = model;
  const SpeedupTerms terms = speedup_terms(result, 2, 1, 0);
  CHECK(pipelined_model(terms) == Approx(8.0 / 5));
  CHECK(paper_model(terms) == Approx(8.0 / (5 + 4 + 1 + 4)));

  // In two lanes the batches take 5 steps and 1, and their mean is 3.
  CHECK(Load({5, 1, 1, 1}, 2).batches({0, 2}, 2) == Approx(5.0 / 3));
}

}  // namespace apint
