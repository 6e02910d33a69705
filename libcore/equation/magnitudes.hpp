#pragma once

#include <vector>

namespace apint {

/// How long an equation will be solved for, and how large its fields will be. Whether two modes are
/// worth telling apart is judged against these, so that it does not depend on the units.
struct Magnitudes {
  /// The equation's own unit of time, where its runs are not known.
  double duration = 1;
  /// One for each field, or none if they are not known.
  std::vector<double> sizes{};
};

}  // namespace apint
