#pragma once

#include "suite/io/json.hpp"

namespace apint {

/// What a result says of the program, the machine and the time that made it.
Json provenance(int ranks);

}  // namespace apint
