/// Steps alone and in lanes, and the nonlinear term and the average of rsw1d. Each "ratio" is
/// against the FFT baseline, timed in turn with the work.

#include <cmath>
#include <string>

#include "benchmarks/interleaved.hpp"
#include "integrators/methods.hpp"
#include "integrators/solver.hpp"
#include "libcore/fft_baseline.hpp"
#include "libcore/fields.hpp"
#include "problems/problems.hpp"

namespace apint {
namespace {

constexpr int steps_timed = 100;

/// A problem at ε = 0.01, with a smooth last field.
struct Case {
  Case(const ProblemType& type, std::int64_t n) {
    Parameters parameters{{"epsilon", 0.01}};
    for (const auto& parameter : type.parameters)
      parameters[parameter.name] = parameter.value.value_or(0);
    parameters["grid_points"] = static_cast<double>(n);
    problem = type.make(parameters);
    std::vector<double> values(problem.fields.size() * problem.points());
    for (std::size_t j = 0; j < problem.points(); ++j) {
      const double x = problem.axes.empty() ? 0 : problem.axes[0].points[j];
      values[values.size() - problem.points() + j] = std::exp(std::sin(x)) / 3;
    }
    initial = state_of(problem, values);
  }

  Problem problem;
  State initial;
};

/// Times a call that does `count` things, against as many FFT baselines.
template <class Work>
void time_each(benchmark::State& state, int count, Work work) {
  const FftBaseline baseline;
  time_against(state, work, [&] {
    for (int j = 0; j < count; ++j) baseline();
  });
  state.SetComplexityN(state.range(0));
}

void time_steps(benchmark::State& state, const SolverSpec& spec, int steps) {
  const Case water(rsw1d(), state.range(0));
  const Solver solver(water.problem, spec);
  const Propagator slice = solver.propagator(steps * spec.step.at(0), steps);
  State u;
  time_each(state, steps, [&] { slice(u = water.initial, 0); });
  if (solver.average() && solver.average()->count_terms)
    state.counters["triads"] = static_cast<double>(solver.average()->count_terms().kept);
}

/// The ratio is for one step of one slice.
void time_strang(benchmark::State& state, const ProblemType& type, bool lanes) {
  const Case timed(type, state.range(0));
  const Solver solver(timed.problem, {.method = strang_method(), .step = 4e-4, .lanes = lanes});
  const SliceSolver slices = solver.slice_solver(steps_timed * 4e-4);
  std::vector<State> states(slices.width, timed.initial);
  std::vector<Crossing> batch(states.size());
  time_each(state, steps_timed * slices.width, [&] {
    for (std::size_t j = 0; j < states.size(); ++j) batch[j].u = states[j] = timed.initial;
    slices.advance(batch, 1);
  });
  state.counters["lanes"] = slices.width;
}

void time_nonlinear_term(benchmark::State& state) {
  const Case water(rsw1d(), state.range(0));
  State out = water.initial;
  time_each(state, steps_timed, [&] {
    for (int j = 0; j < steps_timed; ++j) water.problem.nonlinear(water.initial, out);
  });
}

template <class... Arguments>
void add_benchmark(const std::string& name, int largest_grid, Arguments... arguments) {
  auto* added = benchmark::RegisterBenchmark(name.c_str(), arguments...);
  added->RangeMultiplier(2)
      ->Range(64, largest_grid)
      ->UseManualTime()
      ->Unit(benchmark::kMicrosecond)
      ->MinTime(0.1);
  if (largest_grid == 4096) added->Complexity(benchmark::oNLogN);
}

void add_lanes(const ProblemType& type, int smallest_grid, int largest_grid) {
  for (const bool lanes : {false, true}) {
    const std::string name = "100 Strang steps of " + type.name + (lanes ? " in lanes" : " alone");
    benchmark::RegisterBenchmark(name.c_str(), time_strang, type, lanes)
        ->RangeMultiplier(2)
        ->Range(smallest_grid, largest_grid)
        ->UseManualTime()
        ->Unit(benchmark::kMicrosecond)
        ->MinTime(0.1);
  }
}

void add_benchmarks() {
  for (const ProblemType& type : {rsw1d(), kdv(), nls()}) add_lanes(type, 16, 2048);
  add_lanes(swinging_spring(), 1, 1);
  add_benchmark("100 nonlinear terms", 4096, time_nonlinear_term);
  for (const Integrator& method : builtin_methods()) {
    if (method.averages_forward) continue;
    // So short and so loose that an adaptive method takes exactly these steps on every grid.
    const SolverSpec spec{.method = method, .step = method.adaptive ? 1e-9 : 4e-4, .tolerance = 1};
    add_benchmark("100 steps of " + method.name, 4096, time_steps, spec, steps_timed);
  }
  const auto hmm = [](double window, Evaluation evaluation, double cutoff) {
    return SolverSpec{
        .method = hmm_method(),
        .step = 0.5,
        .averaging = Averaging{
            .window = window, .samples = 450, .evaluation = evaluation, .cutoff = cutoff}};
  };
  add_benchmark("1 step of hmm, quadrature of 450 samples", 4096, time_steps,
                hmm(1.5, Evaluation::quadrature, 0), 1);
  add_benchmark("10 steps of hmm, all triads", 256, time_steps, hmm(1.5, Evaluation::triads, 0),
                10);
  add_benchmark("10 steps of hmm, triads above 0.1", 256, time_steps,
                hmm(3, Evaluation::triads, 0.1), 10);
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  apint::add_benchmarks();
  benchmark::RunSpecifiedBenchmarks();
}
