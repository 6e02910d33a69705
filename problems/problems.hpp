#pragma once

#include <vector>

#include "apint/program.hpp"

namespace apint {

ProblemType rsw1d();

inline std::vector<ProblemType> builtin_problems() {
  return {rsw1d()};
}

}  // namespace apint
