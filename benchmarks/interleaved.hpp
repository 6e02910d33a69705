#pragma once

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <vector>

namespace apint {

/// Times `work` and `baseline` in turn, so that both meet the same load, and reports the median
/// of their ratios as the counter "ratio". The benchmark's time is that of `work`.
template <class Work, class Baseline>
void time_against(benchmark::State& state, Work work, Baseline baseline) {
  const auto seconds = [](auto& action) {
    const auto start = std::chrono::steady_clock::now();
    action();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  std::vector<double> ratios;
  while (state.KeepRunning()) {
    const double time = seconds(work);
    state.SetIterationTime(time);
    ratios.push_back(time / seconds(baseline));
  }
  std::sort(ratios.begin(), ratios.end());
  state.counters["ratio"] = ratios[ratios.size() / 2];
}

}  // namespace apint
