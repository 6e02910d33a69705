#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "integrators/averaging.hpp"

namespace apint {

/// One term c z_p z_q of output i. The variables z are the d modes, then their conjugates in
/// reverse: z_j = u_j and z_(2d−1−j) = conj(u_j). For Fourier modes of real fields that order
/// continues each branch through negative wavenumbers.
struct Triad {
  int i, p, q;
  Complex c;
};

struct TriadList {
  std::vector<Triad> kept;  ///< With the weight W(ω_i − ω_p − ω_q) in c.
  std::size_t total = 0;    ///< Before the cutoff.
};

/// Finds the terms of a quadratic N by evaluating it on all pairs of modes, 2d² times, and keeps
/// those with |W| above the cutoff. Gives nothing once more than `most` are kept. Throws
/// InputError if the terms do not add up to N.
std::optional<TriadList> find_triads(const Problem& problem, const AveragingRule& rule,
                                     double cutoff, std::size_t most);

}  // namespace apint
