#include "libcore/timing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace apint {
namespace {

/// The largest k for which the k-th smallest and the k-th largest of n samples enclose the median
/// with a chance of 90%, or 0. Each sample is below the median with a chance of a half.
std::size_t rank_of_interval(std::size_t n) {
  const auto size = static_cast<double>(n);
  double log_chance = -size * std::log(2.0);  // That exactly k samples are below it.
  double misses = 0;
  for (std::size_t k = 0;; ++k) {
    misses += 2 * std::exp(log_chance);
    if (misses > 0.1) return k;
    log_chance += std::log((size - static_cast<double>(k)) / static_cast<double>(k + 1));
  }
}

}  // namespace

double seconds_of(const std::function<void()>& action) {
  const double start = now();
  action();
  return now() - start;
}

Sampler sampler_of(std::function<void()> action) {
  return [action = std::move(action), calls = 1]() mutable {
    for (;; calls *= 4) {
      const double took = seconds_of([&] {
        for (int call = 0; call < calls; ++call) action();
      });
      if (took >= sample_seconds / 4) return took / calls;
    }
  };
}

std::vector<Samples> time_in_turn(const Comm& comm, const std::vector<Sampler>& samplers,
                                  Rounds rounds) {
  std::vector<Samples> samples(samplers.size());
  const double start = now();
  for (int done = 0; done < rounds.most; ++done) {
    if (done >= rounds.least &&
        comm.from_root((now() - start) * (done + 1) > rounds.seconds * done))
      break;
    for (std::size_t j = 0; j < samplers.size(); ++j) samples[j].push_back(samplers[j]());
  }
  return samples;
}

double typical_seconds(const Sampler& sampler, double budget) {
  return median(time_in_turn(Comm::alone(), {sampler}, {1, 9, budget})[0]);
}

double median(Samples values) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  std::ranges::sort(values);
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

Ratio ratio_of(const Samples& a, const Samples& b) {
  Samples ratios(a.size());
  std::ranges::transform(a, b, ratios.begin(), std::divides());
  std::ranges::sort(ratios);
  Ratio ratio{median(ratios)};
  if (const std::size_t k = rank_of_interval(ratios.size()); k > 0)
    ratio.interval = {ratios[k - 1], ratios[ratios.size() - k]};
  return ratio;
}

}  // namespace apint
