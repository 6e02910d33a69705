#pragma once

#include <cstddef>
#include <span>
#include <string>

#include "formulas/algebra.hpp"

namespace apint::formulas {

/// A sum in the fields as a formula, with six digits to a number. Beyond `width` characters it is
/// cut short, and ends in "...".
std::string text_of(const Algebra& algebra, const Sum& sum, std::span<const std::string> fields,
                    std::size_t width);

}  // namespace apint::formulas
