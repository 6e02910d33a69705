#pragma once

/// Equal forms of advection, which can take fewer transforms. Products are free of aliasing, so
/// the product rule holds on the grid too.

#include "formulas/algebra.hpp"

namespace apint::formulas {

/// aᵖ ∂a becomes ∂(aᵖ⁺¹)/(p + 1).
Sum in_conservative_form(Algebra& algebra, const Sum& terms);

/// a ∂x a + b ∂y a becomes ∂x(a² + b²)/2 − b (∂x b − ∂y a), and likewise with x and y exchanged.
Sum in_rotational_form(Algebra& algebra, const Sum& terms);

}  // namespace apint::formulas
