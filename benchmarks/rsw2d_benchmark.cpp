// Strang steps of rsw2d on n² points, each against 18 real FFTW transforms of (3n/2)² points.

#include <cmath>

#include "benchmarks/interleaved.hpp"
#include "integrators/methods.hpp"
#include "integrators/solver.hpp"
#include "libcore/fft.hpp"
#include "libcore/fields.hpp"
#include "libcore/simd.hpp"
#include "problems/problems.hpp"

namespace apint {
namespace {

void four_strang_steps_of_rsw2d(benchmark::State& state) {
  constexpr int steps = 4;
  const auto n = static_cast<int>(state.range(0));
  const Problem problem =
      rsw2d().make({{"epsilon", 0.01}, {"F", 1}, {"hyperviscosity", 0}, {"grid_points", n}});
  std::vector<double> values(3 * problem.points());
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = 0.01 * std::sin(static_cast<double>(j * j));
  }
  State u = state_of(problem, values);
  const Solver solver(problem, {.method = strang_method(), .step = 1e-5});
  const Propagator slice = solver.propagator(steps * 1e-5);

  // Half of the transforms go each way. The arrays stay zero, which takes FFTW as long as any data.
  const int padded = 3 * n / 2;
  AlignedVector<double> grid(static_cast<std::size_t>(padded) * padded);
  AlignedVector<Complex> spectrum(static_cast<std::size_t>(padded) * (padded / 2 + 1));
  const FftPlan forward(
      fftw_plan_dft_r2c_2d(padded, padded, grid.data(), as_fftw(spectrum.data()), FftPlan::flags));
  const FftPlan backward(
      fftw_plan_dft_c2r_2d(padded, padded, as_fftw(spectrum.data()), grid.data(), FftPlan::flags));

  time_against(
      state, [&] { slice(u, 0); },
      [&] {
        for (int j = 0; j < 9 * steps; ++j) {
          forward.execute();
          backward.execute();
        }
      });
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  benchmark::RegisterBenchmark("rsw2d/4 strang steps", apint::four_strang_steps_of_rsw2d)
      ->RangeMultiplier(2)
      ->Range(32, 256)
      ->UseManualTime()
      ->Unit(benchmark::kMillisecond);
  benchmark::RunSpecifiedBenchmarks();
}
