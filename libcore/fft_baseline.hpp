#pragma once

#include "libcore/fft.hpp"
#include "libcore/simd.hpp"

namespace apint {

/// The yardstick of speed: 8 complex transforms of length 96, aligned and out of place. That is
/// what a Strang step at n = 64 takes if it packs two real fields into each transform.
class FftBaseline {
 public:
  FftBaseline() : in_(96, 1.0), out_(96), plan_(FftPlan::forward(in_, out_)) {}

  void operator()() const {
    for (int j = 0; j < 8; ++j) plan_.execute();
  }

 private:
  AlignedVector<Complex> in_, out_;
  FftPlan plan_;
};

}  // namespace apint
