#pragma once

#include <filesystem>
#include <string>

#include "simulation/job.hpp"

namespace apint {

/// A cluster that SimGrid's SMPI simulates, with a host for each rank.
class Cluster {
 public:
  static constexpr double usual_latency = 1e-6;  ///< Seconds, from end to end.
  static constexpr double bandwidth = 100e9;     ///< Bits in a second.

  /// Keeps its files in `folder`. Throws unless a ping-pong confirms the latency and the bandwidth.
  Cluster(const std::filesystem::path& folder, int hosts, double latency);

  /// Runs simulated_ranks.cpp.
  [[nodiscard]] JobReport run(const Job& job, int ranks) const;

  /// SimGrid's options, by name.
  static Named<std::string> options(bool times_computation);

 private:
  std::filesystem::path folder_;
};

}  // namespace apint
