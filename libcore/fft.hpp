#pragma once

#include <fftw3.h>

#include <cstddef>
#include <memory>
#include <span>
#include <type_traits>

#include "apint/state.hpp"

namespace apint {

/// An FFTW plan, tied to the arrays it was made for.
///
/// Every plan is made with FFTW_ESTIMATE. Timed planning picks different algorithms from run to
/// run and from rank to rank, and with them different rounding.
///
/// FFTW would still take such algorithms from the wisdom of a host program. It passes over wisdom
/// that was gained with fewer restrictions, so FFTW_CONSERVE_MEMORY, which otherwise matters only
/// to very long transforms, keeps that out at no cost.
class FftPlan {
 public:
  static constexpr unsigned flags = FFTW_ESTIMATE | FFTW_CONSERVE_MEMORY;

  /// Takes over a plan made with `flags`. Throws if FFTW could not make it.
  explicit FftPlan(fftw_plan plan);

  /// out_k = Σ_j in_j e^(−2πi jk/n), with n the size of `in`.
  static FftPlan forward(Modes in, Modes out);
  /// As forward, for real input: `out` gets the n/2 + 1 coefficients of k ≥ 0.
  static FftPlan from_real(std::span<double> in, Modes out);
  /// out_j = Σ_k in_k e^(+2πi jk/n), for real output. Executing it overwrites `in`.
  static FftPlan to_real(Modes in, std::span<double> out);

  void execute() const { fftw_execute(plan_.get()); }
  /// A complex plan on other arrays, which are aligned as its own are.
  void execute(Complex* in, Complex* out) const {
    fftw_execute_dft(plan_.get(), reinterpret_cast<fftw_complex*>(in),
                     reinterpret_cast<fftw_complex*>(out));
  }
  /// The same for a plan from real values, and for one to them.
  void execute(double* in, Complex* out) const {
    fftw_execute_dft_r2c(plan_.get(), in, reinterpret_cast<fftw_complex*>(out));
  }
  void execute(Complex* in, double* out) const {
    fftw_execute_dft_c2r(plan_.get(), reinterpret_cast<fftw_complex*>(in), out);
  }

 private:
  struct Destroy {
    void operator()(fftw_plan plan) const { fftw_destroy_plan(plan); }
  };
  std::unique_ptr<std::remove_pointer_t<fftw_plan>, Destroy> plan_;
};

inline fftw_complex* as_fftw(Complex* z) {
  return reinterpret_cast<fftw_complex*>(z);
}

/// The least multiple of `multiple`, a power of 2, that is at least n and transforms quickly.
std::size_t fast_fft_size(std::size_t n, std::size_t multiple);

}  // namespace apint
