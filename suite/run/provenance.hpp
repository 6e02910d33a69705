#pragma once

#include "libcore/comm.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// What a result says of the program, the machine and the time that made it. Collective.
Provenance provenance(const Comm& comm);

/// Throws unless all ranks run the same instructions. On unlike nodes a portable build chooses
/// unlike ones, which round differently. Collective.
void require_one_build(const Comm& comm);

/// True if the two compute the same bits.
bool is_same_build(const Provenance& a, const Provenance& b);

}  // namespace apint
