#include "libcore/fft.hpp"

#include <stdexcept>

#include "libcore/simd.hpp"

namespace apint {

FftPlan::FftPlan(fftw_plan plan) : plan_(plan) {
  if (!plan_) throw std::runtime_error("FFTW could not plan a transform");
}

FftPlan FftPlan::forward(Modes in, Modes out) {
  return FftPlan(fftw_plan_dft_1d(static_cast<int>(in.size()), as_fftw(in.data()),
                                  as_fftw(out.data()), FFTW_FORWARD, flags));
}

FftPlan FftPlan::from_real(std::span<double> in, Modes out) {
  return FftPlan(
      fftw_plan_dft_r2c_1d(static_cast<int>(in.size()), in.data(), as_fftw(out.data()), flags));
}

FftPlan FftPlan::to_real(Modes in, std::span<double> out) {
  return FftPlan(
      fftw_plan_dft_c2r_1d(static_cast<int>(out.size()), as_fftw(in.data()), out.data(), flags));
}

std::size_t fast_fft_size(std::size_t n, std::size_t multiple) {
  for (std::size_t size = round_up(n == 0 ? 1 : n, multiple);; size += multiple) {
    // FFTW's estimator builds these from transforms of length 3, at twice the cost of others.
    if (size == 192 || size == 384 || size % 27 == 0) continue;
    std::size_t rest = size;
    for (const std::size_t prime : {2U, 3U, 5U}) {
      while (rest % prime == 0) rest /= prime;
    }
    if (rest == 1) return size;
  }
}

}  // namespace apint
