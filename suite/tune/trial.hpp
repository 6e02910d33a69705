#pragma once

#include <vector>

#include "suite/run/bench.hpp"

namespace apint {

/// The errors against the fine solution of iterations 0 … `iterations`, over the first `slices`
/// slices. Parareal is causal, so each is a lower bound of that over the whole interval.
///
/// All iterations advance together, slice by slice, with the arithmetic of the driver. That needs
/// no stored trajectory, and lets a trial end at the first slice where even the last iteration is
/// above `target`, or at `deadline`. Nothing is returned then.
std::vector<double> trial_errors(Instance& instance, const Propagator& coarse,
                                 const Propagator& fine, int slices, int iterations, double target,
                                 double deadline);

}  // namespace apint
