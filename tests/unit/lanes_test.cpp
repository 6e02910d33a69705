#include <algorithm>
#include <limits>
#include <random>

#include "apint/equation.hpp"
#include "libcore/lanes/lane_term.hpp"
#include "libcore/lanes/line_term.hpp"
#include "libcore/symbols.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/solve.hpp"

namespace apint {
namespace {

Problem built(const ProblemType& type, int grid_points) {
  Parameters parameters{{"epsilon", 0.3}};
  for (const auto& parameter : type.parameters)
    parameters[parameter.name] = parameter.value.value_or(0);
  parameters["grid_points"] = grid_points;
  return type.make(parameters);
}

/// With all wavenumbers equally strong, so that any aliasing shows.
State noisy_state(const Problem& problem, unsigned seed) {
  std::mt19937 random(seed);
  std::uniform_real_distribution<double> uniform(-0.3, 0.3);
  std::vector<double> values(problem.fields.size() * problem.points());
  for (double& value : values) value = uniform(random);
  return state_of(problem, values);
}

std::vector<State> noisy_states(const Problem& problem, std::size_t count) {
  std::vector<State> states(count);
  for (unsigned seed = 0; seed < count; ++seed) states[seed] = noisy_state(problem, seed);
  return states;
}

double distance(const State& a, const State& b) {
  return relative_distance(parts_of(a), parts_of(b));
}

/// N as its symbols define it, by plain sums over the grid.
State by_definition(const Symbols& symbols, const State& u) {
  const std::size_t points = symbols.padded;
  const auto wave = [&](std::size_t mode, std::size_t point) {
    const std::size_t turns = symbols.waves[mode].x * point % points;
    return std::polar(
        1.0, 2 * std::numbers::pi * static_cast<double>(turns) / static_cast<double>(points));
  };
  std::vector<double> in(symbols.products.inputs * points), out(symbols.results() * points);
  for (std::size_t j = 0; j < u.size(); ++j) {
    for (std::size_t p = 0; p < points; ++p) {
      const Complex z = u[j] * wave(j, p);
      for (std::size_t a = 0; a < symbols.arguments; ++a) {
        in[a * points + p] += (symbols.input(j, a) * z).real();
      }
    }
  }
  symbols.products.apply(in, out);
  State slope(u.size());
  for (std::size_t j = 0; j < u.size(); ++j) {
    for (std::size_t p = 0; p < points; ++p) {
      const Complex back = std::conj(wave(j, p)) / static_cast<double>(points);
      for (std::size_t r = 0; r < symbols.results(); ++r) {
        slope[j] += symbols.output(j, r) * out[r * points + p] * back;
      }
    }
  }
  return slope;
}

/// Lane l holds states[l] at the time l/10.
void require_lanes_agree(const Problem& problem) {
  const LaneChoice choice = choose_lanes(problem);
  REQUIRE(choice.why_not.empty());
  const std::vector<State> states = noisy_states(problem, Batch::width);
  const auto time = [](std::size_t lane) { return 0.1 * static_cast<double>(lane); };
  Batch batch(problem.modes());
  for (std::size_t lane = 0; lane < Batch::width; ++lane) batch.set_lane(lane, states[lane]);
  choice.term->evaluate(simd::generate(time), batch, batch);
  State found(problem.modes()), expected(problem.modes());
  for (std::size_t lane = 0; lane < Batch::width; ++lane) {
    batch.copy_lane_to(lane, found);
    evaluate_term(problem, time(lane), states[lane], expected);
    REQUIRE(distance(found, expected) < 1e-12);
  }
}

/// The states after one slice of 0.02, the first of them being slice number 3.
std::vector<State> crossed(const Solver& solver, std::vector<State> states) {
  std::vector<Crossing> batch;
  batch.reserve(states.size());
  for (int j = 0; j < std::ssize(states); ++j) batch.push_back({states[j], j + 3, 0.02 * (j + 3)});
  solver.slice_solver(0.02).advance(batch, 1);
  return states;
}

TEST_CASE("N for one state is what its symbols say, on every size of transform") {
  const auto check = [](const Problem& problem, const auto& evaluate) {
    const State u = noisy_state(problem, 1);
    State found(u.size());
    evaluate(u, found);
    CHECK(distance(found, by_definition(symbols_of(problem).value(), u)) < 1e-12);
  };
  for (const int n : {4, 7, 16, 20, 33, 48, 64, 66, 100, 128, 150, 200, 330}) {
    CAPTURE(n);
    const Problem water = shallow_water(0.1, n, 1e-4, 2);
    check(water, water.nonlinear);
    const Problem waves = built(kdv(), n);
    const auto general = LineTerm::from(symbols_of(waves).value());
    REQUIRE(general);
    check(waves, [&](ConstModes u, Modes out) { (*general)(0, u, out); });
  }
}

TEST_CASE("N in lanes is N for each state") {
  for (const ProblemType& type : {rsw1d(), kdv(), nls()}) {
    for (const int n : {4, 9, 16, 18, 32, 40, 64, 66, 100, 128, 250, 512, 1024}) {
      CAPTURE(type.name, n);
      require_lanes_agree(built(type, n));
    }
  }
  require_lanes_agree(built(swinging_spring(), 1));
}

TEST_CASE("Lanes alias a term that is no polynomial as a single state does") {
  for (const std::size_t n : {6U, 14U, 32U, 50U, 90U}) {
    CAPTURE(n);
    require_lanes_agree(make_problem(PeriodicEquation{
        .fields = {"u"},
        .grid_points = n,
        .linear = [](Wavevector k) { return Matrix{{k.dx()}}; },
        .products = pointwise([](double u) { return std::array{std::sin(9 * u)}; })}));
  }
}

TEST_CASE("Every method with fixed steps gives in lanes what it gives for one state") {
  for (const Problem& problem : {shallow_water(0.5, 16), built(swinging_spring(), 1)}) {
    const std::vector<State> states = noisy_states(problem, Batch::width + 1);
    for (const Integrator& method : builtin_methods()) {
      if (method.adaptive || method.averages_forward) continue;
      CAPTURE(method.name);
      const Solver single(problem, {.method = method, .step = 0.005});
      const Solver in_lanes(problem, {.method = method, .step = 0.005, .lanes = true});
      REQUIRE(in_lanes.width() == static_cast<int>(Batch::width));
      const std::vector<State> expected = crossed(single, states);
      const std::vector<State> found = crossed(in_lanes, states);
      for (std::size_t j = 0; j < states.size(); ++j) {
        CHECK(distance(found[j], expected[j]) < 1e-13);
        CHECK(distance(found[j], states[j]) > 1e-3);
      }
      // The second batch has idle lanes.
      CHECK(in_lanes.evaluations().nonlinear == single.evaluations().nonlinear);
    }
  }
}

TEST_CASE("A state's bits depend neither on its lane nor on its neighbours") {
  for (const Problem& problem : {shallow_water(0.1, 64), shallow_water(0.1, 100), built(nls(), 32),
                                 built(swinging_spring(), 1)}) {
    const Solver solver(problem, {.method = strang_method(), .step = 0.005, .lanes = true});
    const State u = noisy_state(problem, 7);
    const State alone = crossed(solver, {u})[0];
    for (std::size_t lane = 0; lane < Batch::width; ++lane) {
      std::vector<State> states = noisy_states(problem, Batch::width);
      states[lane] = u;
      State& diverging = states[(lane + 1) % Batch::width];
      diverging[0] = lane % 2 == 0 ? 1e300 : std::numeric_limits<double>::quiet_NaN();
      CHECK(crossed(solver, states)[lane] == alone);
    }
  }
}

TEST_CASE("Where lanes cannot serve, the solver says why and goes on without them") {
  const auto reason = [](const Problem& problem, const Integrator& method) {
    const Solver solver(problem, {.method = method, .step = 0.01, .lanes = true});
    CHECK(solver.width() == 1);
    return solver.why_no_lanes();
  };
  const Problem water = shallow_water(0.1, 16);
  Problem wrapped = water;
  wrapped.nonlinear = [&](ConstModes u, Modes out) { water.nonlinear(u, out); };
  CHECK_THAT(reason(wrapped, strang_method()), contains("one state at a time"));
  CHECK_THAT(reason(water, method_named("odeint")), contains("chooses its steps"));
  CHECK_THAT(reason(built(rsw2d(), 8), strang_method()), contains("more than one dimension"));
  CHECK_THAT(reason(shallow_water(0.1, 4096), strang_method()), contains("outgrow the cache"));
}

}  // namespace
}  // namespace apint
