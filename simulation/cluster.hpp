#pragma once

#include <filesystem>
#include <string>

#include "suite/io/json.hpp"

namespace apint {

/// How computation advances the simulated clock.
enum class Computation {
  charged,  ///< By costs that were measured natively.
  timed     ///< By the time it takes inside the simulator.
};

/// A cluster that SimGrid's SMPI simulates, with a host for each rank.
class Cluster {
 public:
  static constexpr double latency = 1e-6;     ///< Seconds, from end to end.
  static constexpr double bandwidth = 100e9;  ///< Bits in a second.

  /// Keeps its files in `folder`.
  Cluster(const std::filesystem::path& folder, int hosts);

  /// Runs simulated_ranks.cpp on a job, and returns what it reports.
  [[nodiscard]] Json run(const Json& job, int ranks, Computation computation) const;

  /// SimGrid's options, by name.
  static Json options(Computation computation);

 private:
  std::filesystem::path folder_;
};

}  // namespace apint
