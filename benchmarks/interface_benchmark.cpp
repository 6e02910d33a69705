// What the general interface costs: Strang steps of rsw1d as a run makes them, through Problem,
// Method and the counting of evaluations, against a loop that calls the equation's class directly.

#include <cmath>

#include "benchmarks/interleaved.hpp"
#include "integrators/methods.hpp"
#include "integrators/solver.hpp"
#include "libcore/fields.hpp"
#include "libcore/linear.hpp"
#include "problems/problems.hpp"
#include "problems/rsw1d.hpp"

namespace apint {
namespace {

void general_against_direct(benchmark::State& state) {
  constexpr int steps = 200;
  constexpr double h = 1e-5;
  const auto n = static_cast<int>(state.range(0));
  const Problem problem =
      rsw1d().make({{"epsilon", 0.01}, {"F", 1}, {"hyperviscosity", 0}, {"grid_points", n}});
  std::vector<double> values(3 * problem.points());
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = 0.01 * std::sin(static_cast<double>(j * j));
  }
  const State start = state_of(problem, values);

  const Solver solver(problem, {.method = strang_method(), .step = h});
  const Propagator slice = solver.propagator(steps * h, steps);
  State general;
  const auto run_general = [&] {
    general = start;
    slice(general, 0);
  };

  ShallowWater1d water(n, 1);
  const Vector half = linear_flow(problem, h / 2);
  const Vector whole = linear_flow(problem, h);
  Vector u(start.size());
  Vector midpoint = u;
  Vector slope = u;
  const auto run_direct = [&] {
    u.copy_from(start);
    u *= half;
    for (int j = 1; j <= steps; ++j) {
      water.evaluate(0, u.modes(), slope.modes());
      midpoint.assign([](auto v, auto f) { return v + h / 2 * f; }, u, slope);
      water.evaluate(0, midpoint.modes(), slope.modes());
      u.assign([](auto e, auto v, auto f) { return simd::mul(e, v + h * f); },
               j < steps ? whole : half, u, slope);
    }
  };

  time_against(state, run_general, run_direct);
  if (!(relative_distance(parts_of(general), parts_of(u.modes())) < 1e-12)) {
    state.SkipWithError("the two loops disagree");
  }
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  benchmark::RegisterBenchmark("rsw1d/200 strang steps", apint::general_against_direct)
      ->RangeMultiplier(4)
      ->Range(64, 1024)
      ->UseManualTime()
      ->Unit(benchmark::kMicrosecond);
  benchmark::RunSpecifiedBenchmarks();
}
