#pragma once

/// Cores are counted by affinity masks, since a batch system may grant only a part of a node.

#include <vector>

namespace apint {

class Comm;

/// For each core of the node, 1 if this process may run on it and 0 if not. The length is the
/// same for all processes of a node.
std::vector<double> core_mask();

/// The cores that this process may run on.
int usable_cores();

/// The cores that any of the ranks on this rank's node may run on. Collective.
int node_cores(const Comm& world);

/// Whether some node has more ranks than cores for them. Collective, and the same on all ranks.
bool is_oversubscribed(const Comm& world);

}  // namespace apint
