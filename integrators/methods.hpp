#pragma once

#include <vector>

#include "apint/registry.hpp"

namespace apint {

/// Every built-in method. A new one is a file in this folder and a line here.
#define APINT_METHODS(X) \
  X(strang)              \
  X(etdrk4)              \
  X(oifs)                \
  X(hmm)                 \
  X(odeint)

#define APINT_DECLARE_METHOD(name) Method name##_method();
APINT_METHODS(APINT_DECLARE_METHOD)
#undef APINT_DECLARE_METHOD

inline std::vector<Method> builtin_methods() {
#define APINT_LIST_METHOD(name) name##_method(),
  std::vector<Method> methods{APINT_METHODS(APINT_LIST_METHOD)};
#undef APINT_LIST_METHOD
  for (Method& method : methods) method.knows_time = true;
  return methods;
}

}  // namespace apint
