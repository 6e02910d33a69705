#pragma once

#include <cstddef>
#include <vector>

#include "integrators/triad_search.hpp"
#include "libcore/simd.hpp"

namespace apint {

/// The average of a quadratic term as a sum of triads.
///
/// Along a convolution p stays fixed while i and q rise together, so the terms are stored in runs
/// of that form, one pack long, and summed without gathering.
class TriadSum {
 public:
  TriadSum(std::size_t modes, std::vector<Triad> terms);

  void operator()(ConstModes u, Modes out);

 private:
  struct Run {
    int p, q;  ///< Positions in re_ and im_: of the fixed factor, and of the first running one.
  };
  struct Coefficients {
    simd::Pack re, im;
  };

  void pack_rows(std::span<const Triad> terms);

  std::vector<Run> runs_;
  AlignedVector<Coefficients> coefficients_;
  std::vector<std::size_t> ends_;  ///< For each pack of outputs, the end of its runs.
  AlignedVector<double> re_, im_;  ///< The variables, with a pack of zeros on either side.
};

}  // namespace apint
