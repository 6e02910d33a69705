#pragma once

/// The choice of an equation's form for given initial fields and a given duration.

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "formulas/analysis.hpp"

namespace apint::formulas {

struct Fit {
  std::shared_ptr<const Analysis> analysis;
  Assembled built;
  std::vector<std::string> warnings{};
};

/// `usual` has the default form. The choice looks at no clock, so every rank makes the same. Throws
/// TextError if no form agrees with the formulas as typed.
Fit fit(const Analysis& usual, std::span<const double> initial, double duration);

}  // namespace apint::formulas
