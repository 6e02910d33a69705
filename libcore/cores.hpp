#pragma once

/// A batch system or a container may grant only a part of a node.

#include <vector>

namespace apint {

/// For each core of the node, 1 if this process may run on it and 0 if not. The length is the
/// same for all processes of a node.
std::vector<double> core_mask();

/// The cores of a mask, or as many as a container's quota of processor time pays for if fewer.
int usable_cores(const std::vector<double>& mask);

}  // namespace apint
