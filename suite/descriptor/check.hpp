#pragma once

/// What `apint check` says of a descriptor.

#include <string>
#include <vector>

#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/read.hpp"

namespace apint {

/// The ranks to estimate for. Each has a core, on a node like this machine.
struct Placement {
  int ranks = 1;
  int ranks_per_node = 1;
};

/// Reading against it refuses what does not fit in a rank's share of the memory.
ReadContext context_for(const FullRegistry& registry, Placement placement);

struct CheckReport {
  TimeEstimate time;
  double seconds = 0;  ///< In all.
  double bytes_per_rank = 0;
  std::vector<std::string> warnings{};
  std::string text{};  ///< All but the warnings, for a terminal.
};

CheckReport check_descriptor(const Descriptor& descriptor, Placement placement);

}  // namespace apint
