#pragma once

#include <memory>
#include <string>

#include "apint/problem.hpp"
#include "libcore/lanes/batch.hpp"

namespace apint {

/// N for a state in each lane. No lane's outcome depends on the others, nor on which lane it is.
class LaneTerm {
 public:
  LaneTerm() = default;
  LaneTerm(const LaneTerm&) = delete;
  LaneTerm& operator=(const LaneTerm&) = delete;
  virtual ~LaneTerm() = default;

  /// `out` may be `u`.
  virtual void evaluate(const Batch::Time& t, const Batch& u, Batch& out) = 0;
};

/// A problem's term in lanes, or the reason why it has none.
struct LaneChoice {
  std::shared_ptr<LaneTerm> term{};
  std::string why_not{};
};

/// The rule looks at the problem alone, so that results repeat.
LaneChoice choose_lanes(const Problem& problem);

}  // namespace apint
