#pragma once

#include <functional>

#include "libcore/driver.hpp"

namespace apint {

/// Parareal in this process: each batch of slices goes through all iterations
/// before the next is begun. It gives the same bits as the Driver. No trajectory is stored, and the
/// errors of the last iteration are known early, which suits trials.
///
/// `visit` gets each value at the end of a slice, and ends the solve by returning false. Returns
/// whether the solve came to its end without that, and without diverging. Of the options, only the
/// slices, the iterations and the bound count.
bool solve_by_batches(ConstModes initial, const Solvers& solvers, const PararealOptions& options,
                      const std::function<bool(int iteration, int slice, ConstModes u)>& visit);

}  // namespace apint
