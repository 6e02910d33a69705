#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "averages/triad.hpp"
#include "libcore/simd.hpp"

namespace apint {

/// A sum of triads, for a few neighbouring outputs at a time.
///
/// Along a convolution p stays fixed while i and q rise together. Such terms are stored as runs,
/// with real and imaginary parts in separate packs, and summed without gathering. Near-resonant
/// terms are mostly scattered, and each of those fetches its own two factors.
class TriadSum {
 public:
  TriadSum(std::size_t modes, std::vector<Triad> terms);

  void operator()(ConstModes u, Modes out);

 private:
  struct Run {
    int p, q;  ///< Positions in re_ and im_: of the fixed factor, and of the first running one.
  };
  struct RunCoefficients {
    simd::Pack re, im;
  };
  /// A term for each output of a pack, by the positions of its factors among the parts of z_.
  struct Scatter {
    std::array<unsigned, simd::width> p{}, q{};
  };
  /// For two packs of outputs, the number of their runs and of the scattered terms of each.
  struct Block {
    std::size_t runs;
    std::array<std::size_t, 2> scatters;
  };

  /// The first modes of the blocks that some term reads: as they are, and as their conjugates.
  struct Reads {
    std::vector<std::size_t> modes{}, conjugates{};
  };

  /// Returns the terms that it leaves over.
  std::vector<Triad> store_runs(std::span<const Triad> terms);
  /// Returns the number of packs that they take.
  std::size_t store_scattered(std::span<const Triad> terms);
  void find_reads(std::size_t modes);
  void set_variables(ConstModes u);
  void sum_blocks(Complex* out) const;

  std::vector<Run> runs_;
  AlignedVector<RunCoefficients> run_coefficients_;
  std::vector<Scatter> scatters_;
  AlignedVector<simd::Pack> scatter_coefficients_;
  std::vector<Block> blocks_;
  Reads whole_, in_parts_;         ///< From z_, and from re_ and im_.
  AlignedVector<Complex> padded_;  ///< The sums, if the modes do not fill their last block.
  AlignedVector<Complex> z_;
  AlignedVector<double> re_, im_;  ///< The parts of z_, with a pack of zeros on either side.
};

}  // namespace apint
