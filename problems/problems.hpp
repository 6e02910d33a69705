#pragma once

#include <vector>

#include "apint/registry.hpp"

namespace apint {

ProblemType rsw1d();
ProblemType rsw2d();
ProblemType swinging_spring();
ProblemType kdv();
ProblemType nls();

inline std::vector<ProblemType> builtin_problems() {
  return {rsw1d(), rsw2d(), swinging_spring(), kdv(), nls()};
}

}  // namespace apint
