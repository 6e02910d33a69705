#pragma once

/// The driver's position and log, as they stand in a checkpoint.

#include "libcore/driver.hpp"
#include "suite/descriptor/descriptor.hpp"

namespace apint {

Json notes_of(const DriverState& state);
DriverState driver_state_from(const Json& notes, const RunSpec& run);

}  // namespace apint
