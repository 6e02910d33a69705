#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "apint/problem.hpp"

namespace apint {

enum class Kernel { bump, gaussian };
enum class Evaluation { automatic, quadrature, triads };

/// The centred window of the mean of N, which has the kernel and the evaluation of its average.
struct MeanCorrection {
  double window = 0;
  std::int64_t samples = 2;
};

/// The average N̄(u) = Σ_m w_m e^(s_m L/ε) N(e^(−s_m L/ε) u), over m = 1 … samples − 1.
struct Averaging {
  double window = 0;  ///< In model time.
  std::int64_t samples = 2;
  Kernel kernel = Kernel::bump;
  double sharpness = 1;
  Evaluation evaluation = Evaluation::automatic;
  double cutoff = 1e-14;
  int ranks = 1;
  std::optional<MeanCorrection> mean_correction{};
};

/// The weights w_m, which are symmetric, and the times s_m = first + (m − 1) · spacing of an
/// average.
struct AveragingRule {
  std::vector<double> weights;
  double first;
  double spacing;
  /// False leaves out the factor e^(s_m L/ε).
  bool rotates_back = true;
};

AveragingRule averaging_rule(const Averaging& averaging, bool looks_forward);

/// W = Σ_m w_m e^(i rate s_m) for each rate: what the average leaves of an oscillation.
State window_response(const AveragingRule& rule, std::span<const double> rates);

/// A number b ≤ 1/2 such that |W| ≤ cutoff wherever rate · spacing / 2π is farther than b from
/// every integer.
double pass_band(const AveragingRule& rule, double cutoff);

/// λmax/ε, with λmax the largest |ω_i − ω_p − ω_q|, or a bound on it.
double fastest_rate(const Problem& problem);

/// With fewer samples than this, an oscillation of that rate aliases onto resonance.
double alias_free_samples(double rate, double window);

/// Enough samples that the alias of such an oscillation is outside the kernel's pass band.
double default_samples(double rate, double window);

}  // namespace apint
