#pragma once

/// What tells whether a checkpoint belongs to the work at hand.

#include "suite/run/saved_work.hpp"

namespace apint {

/// The keys that decide what is computed.
Json essentials(const Descriptor& descriptor);

/// Sets those keys, and numbers that change with the code of each equation.
void identify(SavedWork& work, const Descriptor& descriptor);

bool have_same_equations(const SavedWork& saved, const SavedWork& ours);

}  // namespace apint
