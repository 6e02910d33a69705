#include "integrators/averaging.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "libcore/fields.hpp"

namespace apint {

AveragingRule averaging_rule(const Averaging& averaging, bool looks_forward) {
  const auto samples = static_cast<double>(averaging.samples);
  std::vector<double> weights(averaging.samples - 1);
  for (std::size_t j = 0; j < weights.size(); ++j) {
    const double s = static_cast<double>(j + 1) / samples;
    weights[j] = averaging.kernel == Kernel::bump ? -averaging.sharpness / (s * (1 - s))
                                                  : -50 * (s - 0.5) * (s - 0.5);
  }
  // Scaling by the largest first keeps a sharp bump from underflowing altogether.
  const double peak = *std::max_element(weights.begin(), weights.end());
  for (double& weight : weights) weight = std::exp(weight - peak);
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double& weight : weights) weight /= total;

  const double spacing = averaging.window / samples;
  return {std::move(weights), looks_forward ? spacing : spacing - averaging.window / 2, spacing};
}

double fastest_rate(const Problem& problem) {
  // A term of unknown degree is taken as cubic.
  const int factors = problem.degree > 0 ? problem.degree : 3;
  const double detuning = problem.largest_detuning > 0
                              ? problem.largest_detuning
                              : (factors + 1) * max_norm(problem.frequencies);
  return detuning / problem.epsilon;
}

double alias_free_samples(double rate, double window) {
  return std::ceil(rate * window / (2 * std::numbers::pi));
}

double default_samples(double rate, double window) {
  // At 32 cycles in a window, either kernel lets less than 1e-6 through.
  constexpr double pass_band = 32;
  return alias_free_samples(rate, window) + pass_band;
}

}  // namespace apint
