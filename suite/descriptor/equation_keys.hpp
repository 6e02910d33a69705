#pragma once

#include "suite/descriptor/descriptor.hpp"
#include "suite/io/keys.hpp"

namespace apint {

/// The keys of an equation as text, but for its initial fields. `spec` comes with its epsilon, and
/// is left without an equation or fields if a formula has a fault.
void declare_equation(Keys& keys, ProblemSpec& spec);

}  // namespace apint
