#pragma once

/// The one timer. A machine's speed drifts, so things to be compared are timed in turn, and their
/// ratio is taken round by round.

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "libcore/comm.hpp"

namespace apint {

/// Does some work, and returns the seconds that one unit of it took.
using Sampler = std::function<double()>;
using Samples = std::vector<double>;

/// A sample this long is well above the resolution of the clock, and rarely interrupted.
inline constexpr double sample_seconds = 4e-4;

double seconds_of(const std::function<void()>& action);

/// Times an action, in as many calls as it takes to fill a sample.
Sampler sampler_of(std::function<void()> action);

struct Rounds {
  int least = 1, most = 1;
  /// Beyond the least, a round begins only if it is likely to end within so many seconds in all.
  double seconds = 0;
};

/// The samples of each sampler. Collective: rank 0's clock decides on the rounds.
std::vector<Samples> time_in_turn(const Comm& comm, const std::vector<Sampler>& samplers,
                                  Rounds rounds);

/// The median of a few samples, on this rank alone.
double typical_seconds(const Sampler& sampler, double budget);

/// NaN for no values.
double median(Samples values);

struct Ratio {
  double median = 0;
  /// It holds the median of all possible samples with a chance of at least 90%, whatever their
  /// distribution. That takes five samples.
  std::optional<std::array<double, 2>> interval{};
};

/// Of a[j] / b[j].
Ratio ratio_of(const Samples& a, const Samples& b);

}  // namespace apint
