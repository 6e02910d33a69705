/// For each bundled equation as text, the time of its check before a run, over that of the whole
/// experiment. The check's time includes building the problem, which a run needs anyway.

#include <benchmark/benchmark.h>

#include <string>

#include "apint/experiment.hpp"
#include "benchmarks/interleaved.hpp"
#include "suite/descriptor/bundled.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/descriptor/load.hpp"

namespace apint {
namespace {

void check_against_experiment(benchmark::State& state, const std::string& name) {
  const FullRegistry registry = full_registry();
  const RunSpec run = load_descriptor({.name = name}, {.registry = registry}).runs.at(0);
  const ProblemSpec& spec = *run.problem;
  if (!spec.equation) return state.SkipWithError("the problem is not given as text");
  const std::vector<double> initial = initial_values(spec, spec.build());
  time_against(
      state,
      [&, &equation = *spec.equation] {
        benchmark::DoNotOptimize(equation.fitted(initial, run.duration()));
      },
      [&] { benchmark::DoNotOptimize(run_experiment(name)); });
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  for (const auto& [name, text] : apint::bundled_experiments()) {
    if (text.find("\"equations\":") == std::string_view::npos) continue;
    const std::string title(name);
    benchmark::RegisterBenchmark(title.c_str(), apint::check_against_experiment, title)
        ->Iterations(5)
        ->UseManualTime()
        ->Unit(benchmark::kMicrosecond);
  }
  benchmark::RunSpecifiedBenchmarks();
}
