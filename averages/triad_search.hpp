#pragma once

/// The two ways to find the triads of an average.

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "averages/triad_sieve.hpp"
#include "libcore/symbols.hpp"

namespace apint {

/// The triads among slow modes, those with ω = 0. All have W = 1, so their sum is N itself,
/// between projections on these modes.
struct SlowTriads {
  std::vector<int> factors{}, outputs{};
};

struct TriadTable {
  std::vector<Triad> terms{};        ///< With the weight W in c.
  std::optional<SlowTriads> slow{};  ///< Set if they are so many that `terms` leaves them out.
  /// Counting may take longer than the search, which passes over most triads.
  std::function<TermCounts()> count{};
};

/// When a search gives up.
struct TriadBudget {
  std::size_t terms;
  double work;  ///< As TriadWalk counts it.
};

/// From the symbols of a term that does not depend on t. Tests the frequencies first, and computes
/// only coefficients that may be kept. Throws InputError if f is not quadratic.
std::optional<TriadTable> search_triads(const Problem& problem, Symbols symbols,
                                        const AveragingRule& rule, double cutoff,
                                        TriadBudget budget);

/// From the values of N on all pairs of its d modes, which takes 2d² evaluations. Gives nothing if
/// more than `most` terms are kept. Throws InputError if the terms do not add up to N.
std::optional<TriadTable> probe_triads(const Problem& problem, const AveragingRule& rule,
                                       double cutoff, std::size_t most);

}  // namespace apint
