#pragma once

#include <cstdint>
#include <vector>

#include "apint/problem.hpp"

namespace apint {

enum class Kernel { bump, gaussian };
enum class Evaluation { automatic, quadrature, triads };

/// The average N̄(u) = Σ_m w_m e^(s_m L/ε) N(e^(−s_m L/ε) u), over m = 1 … samples − 1.
struct Averaging {
  double window = 0;  ///< In model time.
  std::int64_t samples = 2;
  Kernel kernel = Kernel::bump;
  double sharpness = 1;
  Evaluation evaluation = Evaluation::automatic;
  double cutoff = 1e-14;
  int ranks = 1;
};

/// The weights w_m and the times s_m = first + (m − 1) · spacing of an average.
struct AveragingRule {
  std::vector<double> weights;
  double first;
  double spacing;
};

AveragingRule averaging_rule(const Averaging& averaging, bool looks_forward);

/// λmax · window / (2πε). With fewer samples the fastest oscillations alias onto resonance.
double alias_free_samples(const Problem& problem, double window);

/// Enough samples that the alias of the fastest oscillation is outside the kernel's pass band.
double default_samples(const Problem& problem, double window);

}  // namespace apint
