#include "libcore/lanes/lane_term.hpp"

#include "libcore/symbols.hpp"

namespace apint {

LaneChoice choose_lanes(const Problem& problem) {
  const KnownTerm* known = known_term(problem);
  if (auto term = known != nullptr ? known->hand_tuned_lanes() : nullptr) return {std::move(term)};
  return {.why_not = "the nonlinear term takes one state at a time"};
}

}  // namespace apint
