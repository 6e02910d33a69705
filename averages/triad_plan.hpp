#pragma once

/// Whether an average is evaluated by triads. The rules look at sizes alone, so results repeat.

#include <cstddef>
#include <optional>

#include "averages/triad_search.hpp"

namespace apint {

/// The most modes for which a problem's triads are found. They do not depend on its grid.
struct TriadLimits {
  /// 0 if there are no triads: N depends on t, or is neither quadratic nor linear plus quadratic.
  std::size_t on_request = 0;
  std::size_t automatic = 0;
};

TriadLimits triad_limits(const Problem& problem);

/// False if the average is sure to be evaluated by quadrature.
bool may_use_triads(TriadLimits limits, std::size_t modes, const Averaging& averaging);

/// About the most memory that the triads can take. A high cutoff leaves far less.
double triad_bytes(TriadLimits limits, std::size_t modes, const Averaging& averaging);

/// Nothing if the average is to be evaluated by quadrature. Throws InputError if `averaging` asks
/// for triads that cannot be had.
std::optional<TriadTable> triads_if_chosen(const Problem& problem, const Averaging& averaging,
                                           const AveragingRule& rule);

}  // namespace apint
