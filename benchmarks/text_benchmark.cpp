// Strang steps of an equation typed as text, against those of the same built-in problem.

#include <cmath>

#include "benchmarks/interleaved.hpp"
#include "tests/support/builtin_texts.hpp"

namespace apint {
namespace {

void text_against_builtin(benchmark::State& state, const char* type, int steps) {
  constexpr double h = 1e-5;
  const auto [builtin, text] = twins_of(type, state.range(0), 0.01);
  const Problem typed = TextEquation(text).problem();
  std::vector<double> values(builtin.fields.size() * builtin.points());
  for (std::size_t j = 0; j < values.size(); ++j) {
    values[j] = 0.01 * std::sin(static_cast<double>(j * j));
  }
  const auto steps_of = [&](const Solver& solver, State& u) {
    return [&u, start = state_of(solver.problem(), values),
            slice = solver.propagator(steps * h, steps)] {
      u = start;
      slice(u, 0);
    };
  };
  const SolverSpec strang{.method = strang_method(), .step = h};
  const Solver for_text(typed, strang);
  const Solver for_builtin(builtin, strang);
  State a;
  State b;
  time_against(state, steps_of(for_text, a), steps_of(for_builtin, b));
  if (!(relative_distance(fields_of(typed, a), fields_of(builtin, b)) < 1e-11)) {
    state.SkipWithError("the two problems disagree");
  }
}

void add(const char* type, int steps, std::initializer_list<int> sizes) {
  const std::string name = std::string(type) + "/" + std::to_string(steps) + " strang steps";
  auto* entry = benchmark::RegisterBenchmark(name.c_str(), text_against_builtin, type, steps);
  for (const int n : sizes) entry->Arg(n);
  entry->UseManualTime()->Unit(benchmark::kMicrosecond);
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  apint::add("rsw1d", 200, {64, 256, 1024});
  apint::add("rsw2d", 4, {64, 128});
  apint::add("kdv", 200, {64});
  apint::add("nls", 200, {64});
  apint::add("swinging-spring", 1000, {1});
  benchmark::RunSpecifiedBenchmarks();
}
