#pragma once

#include <memory>

#include "apint/registry.hpp"

namespace apint {

struct Scheme;

/// A method as the library holds it. A user's method has `make`, and a built-in one a `scheme`.
struct Integrator : Method {
  std::shared_ptr<const Scheme> scheme{};
};

}  // namespace apint
