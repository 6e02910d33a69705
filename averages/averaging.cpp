#include "averages/averaging.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <numeric>

#include "libcore/fields.hpp"
#include "libcore/simd.hpp"

namespace apint {

AveragingRule averaging_rule(const Averaging& averaging, bool looks_forward) {
  const auto samples = static_cast<double>(averaging.samples);
  std::vector<double> weights(averaging.samples - 1);
  const auto earlier = std::span(weights).first((weights.size() + 1) / 2);
  for (std::size_t j = 0; j < earlier.size(); ++j) {
    const double s = static_cast<double>(j + 1) / samples;
    weights[j] = averaging.kernel == Kernel::bump ? -averaging.sharpness / (s * (1 - s))
                                                  : -50 * (s - 0.5) * (s - 0.5);
  }
  // Scaling by the largest first keeps a sharp bump from underflowing altogether.
  const double peak = earlier.back();
  for (std::size_t j = 0; j < earlier.size(); ++j) {
    weights[weights.size() - 1 - j] = weights[j] = std::exp(weights[j] - peak);
  }
  const double total = std::reduce(weights.begin(), weights.end());
  for (double& weight : weights) weight /= total;

  const double spacing = averaging.window / samples;
  return {std::move(weights), looks_forward ? spacing : spacing - averaging.window / 2, spacing};
}

State window_response(const AveragingRule& rule, std::span<const double> rates) {
  // By symmetry W is a phase times 2 Re Σ w_m e^(i rate (s_m − centre)) over the later half.
  const std::size_t count = rule.weights.size();
  const std::size_t middle = count / 2;
  const bool is_centred = count % 2 == 1;
  const double centre = rule.first + static_cast<double>(count - 1) / 2 * rule.spacing;

  // Horner's rule, for enough rates at once that no product waits for another.
  constexpr std::size_t packs = 6;
  constexpr std::size_t block = packs * simd::lanes;
  State response(rates.size());
  for (std::size_t first = 0; first < rates.size(); first += block) {
    const auto some = rates.subspan(first, std::min(block, rates.size() - first));
    std::array<simd::Pack, packs> turn_re{}, turn_im{}, re{}, im{};
    for (std::size_t j = 0; j < some.size(); ++j) {
      const Complex turn = std::polar(1.0, some[j] * rule.spacing);
      turn_re[j / simd::lanes][j % simd::lanes] = turn.real();
      turn_im[j / simd::lanes][j % simd::lanes] = turn.imag();
    }
    for (std::size_t m = count; m-- > middle;) {
      const double weight = rule.weights[m] * (is_centred && m == middle ? 1 : 2);
      for (std::size_t k = 0; k < packs; ++k) {
        const simd::Pack next = weight + turn_re[k] * re[k] - turn_im[k] * im[k];
        im[k] = turn_re[k] * im[k] + turn_im[k] * re[k];
        re[k] = next;
      }
    }
    for (std::size_t j = 0; j < some.size(); ++j) {
      Complex sum(re[j / simd::lanes][j % simd::lanes], im[j / simd::lanes][j % simd::lanes]);
      if (!is_centred) sum *= std::polar(1.0, some[j] * rule.spacing / 2);
      response[first + j] = sum.real() * std::polar(1.0, some[j] * centre);
    }
  }
  return response;
}

double pass_band(const AveragingRule& rule, double cutoff) {
  // Summing by parts k times gives |W| ≤ Σ|Δ^k w| / |2 sin(θ/2)|^k, with θ = rate · spacing.
  constexpr int highest = 12;
  std::vector<double> differences(highest + rule.weights.size() + 1);
  std::ranges::copy(rule.weights, differences.begin() + highest);
  double chord = 2;
  for (int k = 1; k <= highest; ++k) {
    for (std::size_t j = 0; j + 1 < differences.size(); ++j) differences[j] -= differences[j + 1];
    const double rounding = std::ldexp(k * std::numeric_limits<double>::epsilon(), k);
    const double size = std::transform_reduce(differences.begin(), differences.end(), rounding,
                                              std::plus(), [](double w) { return std::abs(w); });
    const double next = std::pow(size / cutoff, 1.0 / k);
    if (chord < 2 && next >= chord) break;
    chord = std::min(chord, next);
  }
  return std::asin(chord / 2) / std::numbers::pi;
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
  constexpr double cycles = 32;
  return alias_free_samples(rate, window) + cycles;
}

}  // namespace apint
