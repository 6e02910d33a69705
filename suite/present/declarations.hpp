#pragma once

#include <string>

#include "suite/io/reader.hpp"

namespace apint::present {

/// Checks the keys "figures" and "claims" of a descriptor (docs/figures.md) and keeps their
/// resolved form. The runs that they name need not exist.
void read_figures_and_claims(ObjectReader& descriptor);

/// Those two keys of a descriptor, resolved. Throws InputError, which starts with `source`.
Json declarations_of(const Json& descriptor, const std::string& source);

}  // namespace apint::present

namespace apint {
using present::read_figures_and_claims;
}
