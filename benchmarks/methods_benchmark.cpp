// A step of each method against its own evaluations of N, and the costs of triads.

#include <sys/resource.h>

#include <cmath>
#include <string>

#include "benchmarks/interleaved.hpp"
#include "integrators/methods.hpp"
#include "integrators/solver.hpp"
#include "libcore/fields.hpp"
#include "libcore/subnormals.hpp"
#include "libcore/vector.hpp"
#include "problems/problems.hpp"

namespace apint {
namespace {

/// Shallow water at ε = 0.01, on as many points along each axis as the benchmark's argument says.
struct Water {
  Water(const ProblemType& type, const benchmark::State& state)
      : problem(type.make({{"epsilon", 0.01},
                           {"grid_points", state.range(0)},
                           {"hyperviscosity", 1e-4},
                           {"F", 1}})) {
    std::vector<double> values(3 * problem.points());
    for (std::size_t j = 0; j < values.size(); ++j) {
      values[j] = 0.01 * std::sin(static_cast<double>(j * j));
    }
    initial = state_of(problem, values);
  }

  Problem problem;
  State initial;
};

/// The ratio is to the evaluations of N that the steps make.
void steps(benchmark::State& state, const Integrator& method) {
  constexpr int count = 100;
  const Water water(rsw1d(), state);
  const Solver solver(water.problem, {.method = method, .step = 1e-6});
  const Propagator slice = solver.propagator(count * 1e-6, count);
  State u;
  Vector in(water.initial.size());
  Vector out = in;
  in.copy_from(water.initial);
  time_against(
      state, [&] { slice(u = water.initial, 0); },
      [&] {
        const FlushSubnormals flush;
        for (int j = 0; j < count * method.stages; ++j) {
          water.problem.nonlinear(in.modes(), out.modes());
        }
      });
}

/// No samples mean the default.
SolverSpec coarse_spec(const Problem& problem, Averaging averaging) {
  averaging.evaluation = Evaluation::triads;
  if (averaging.samples == 0) {
    averaging.samples = std::llround(default_samples(fastest_rate(problem), averaging.window));
  }
  return {.method = hmm_method(), .step = 0.5, .averaging = averaging};
}

void set_up(benchmark::State& state, const ProblemType& type, const Averaging& averaging) {
  const Water water(type, state);
  const SolverSpec spec = coarse_spec(water.problem, averaging);
  while (state.KeepRunning()) {
    const Solver solver(water.problem, spec);
    benchmark::DoNotOptimize(solver.propagator(0.5));
  }
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  state.counters["peak_MB"] = static_cast<double>(usage.ru_maxrss) / 1024;
}

/// The ratio is the cost of a coarse slice in Strang steps.
void coarse_slices(benchmark::State& state, const ProblemType& type, const Averaging& averaging) {
  const Water water(type, state);
  const int count = water.problem.axes.size() == 1 ? 100 : 4;
  const Solver coarse(water.problem, coarse_spec(water.problem, averaging));
  const Solver fine(water.problem, {.method = strang_method(), .step = 1e-3});
  const Propagator coarse_slice = coarse.propagator(0.5);
  const Propagator fine_steps = fine.propagator(count * 1e-3, count);
  State u;
  time_against(
      state,
      [&] {
        u = water.initial;
        for (int j = 0; j < count; ++j) coarse_slice(u, 0);
      },
      [&] { fine_steps(u = water.initial, 0); });
  state.counters["slices"] = count;
}

void register_triads(const std::string& name, const ProblemType& type, const Averaging& averaging,
                     const std::vector<std::int64_t>& sizes) {
  benchmark::RegisterBenchmark((name + "/set-up").c_str(), set_up, type, averaging)
      ->ArgsProduct({sizes})
      ->Unit(benchmark::kMillisecond);
  benchmark::RegisterBenchmark((name + "/coarse slices").c_str(), coarse_slices, type, averaging)
      ->ArgsProduct({sizes})
      ->UseManualTime()
      ->Unit(benchmark::kMicrosecond);
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  using namespace apint;
  benchmark::Initialize(&argc, argv);
  for (const Integrator& method : builtin_methods()) {
    if (method.adaptive || method.averages_forward) continue;
    benchmark::RegisterBenchmark(("100 steps/" + method.name).c_str(), steps, method)
        ->Arg(64)
        ->UseManualTime()
        ->Unit(benchmark::kMicrosecond);
  }
  const Averaging sparse{.window = 3, .samples = 0, .cutoff = 0.1};
  register_triads("rsw1d, 182 triads", rsw1d(), {.window = 3, .samples = 450, .cutoff = 0.1}, {64});
  register_triads("rsw1d, default samples", rsw1d(), sparse, {64});
  register_triads("rsw1d, 5038 triads", rsw1d(), {.window = 1.5, .samples = 450, .cutoff = 1e-12},
                  {64});
  register_triads("rsw2d", rsw2d(), sparse, {32, 64, 128});
  benchmark::RunSpecifiedBenchmarks();
}
