#include "libcore/fft.hpp"
#include "libcore/simd.hpp"
#include "tests/support/catch.hpp"

namespace apint {
namespace {

TEST_CASE("A host program's wisdom does not reach the library's plans") {
  constexpr int n = 96;
  AlignedVector<Complex> in(n);
  AlignedVector<Complex> out(n);
  const auto can_plan = [&](unsigned flags) {
    fftw_plan plan =
        fftw_plan_dft_1d(n, as_fftw(in.data()), as_fftw(out.data()), FFTW_FORWARD, flags);
    if (plan != nullptr) fftw_destroy_plan(plan);
    return plan != nullptr;
  };
  fftw_forget_wisdom();
  REQUIRE(can_plan(FFTW_MEASURE));
  CHECK(can_plan(FFTW_ESTIMATE | FFTW_WISDOM_ONLY));
  CHECK_FALSE(can_plan(FftPlan::flags | FFTW_WISDOM_ONLY));
  fftw_forget_wisdom();
}

}  // namespace
}  // namespace apint
