#pragma once

/// How much memory and time a descriptor will take, before any of it is run.

#include <string>

#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// Bytes on the rank that needs most: for one run, and for a whole descriptor.
double memory_needed(const RunSpec& run, const Descriptor& descriptor, int ranks);
double memory_needed(const Descriptor& descriptor, int ranks);

/// Bytes that this process may still take, if it shares its machine with so many ranks in all.
double memory_available(int ranks_on_node);

struct WorkEstimate {
  double evaluations = 0;  ///< Of N or of a triad sum, if every iteration is made.
  double seconds = 0;
};

struct TimeEstimate {
  std::vector<WorkEstimate> runs;  ///< With the serial fine solve and the search for the best.
  double reference_seconds = 0;
};

/// Times a few evaluations of each nonlinear term and a few steps of each method, and scales them
/// up.
TimeEstimate time_needed(const Descriptor& descriptor, int ranks);

std::string format_bytes(double bytes);
std::string format_duration(double seconds);

}  // namespace apint
