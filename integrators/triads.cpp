#include "integrators/triads.hpp"

#include <algorithm>
#include <tuple>

#include "integrators/product_sum.hpp"
#include "integrators/triad_runs.hpp"

#if defined(__AVX__)
#include <immintrin.h>
#endif

namespace apint {
namespace {

using simd::Pack;
constexpr int lanes = simd::lanes;
constexpr int width = simd::width;

constexpr std::size_t reversed_parts(std::size_t i) {
  return lanes - 1 - i;
}
constexpr std::size_t reversed_numbers(std::size_t i) {
  return reversed_parts(i) ^ 1U;
}
constexpr std::size_t real_parts(std::size_t i) {
  return 2 * i;
}
constexpr std::size_t imaginary_parts(std::size_t i) {
  return 2 * i + 1;
}

/// The pack of the complex numbers at these positions.
APINT_INLINE Pack gather(const double* parts, const std::array<unsigned, width>& positions) {
#if defined(__AVX512F__)
  const auto pair = [&](std::size_t j) {
    return _mm256_loadu2_m128d(parts + positions[j + 1], parts + positions[j]);
  };
  return _mm512_maskz_insertf64x4(0xff, _mm512_castpd256_pd512(pair(0)), pair(2), 1);
#elif defined(__AVX__)
  return _mm256_loadu2_m128d(parts + positions[1], parts + positions[0]);
#else
  return simd::load(parts + positions[0]);
#endif
}

/// Splits off the leading terms whose output is below `end`.
std::span<const Triad> take_below(int end, std::span<const Triad>& terms) {
  const auto last =
      std::ranges::partition_point(terms, [end](const Triad& t) { return t.i < end; });
  const std::span<const Triad> taken(terms.begin(), last);
  terms = terms.subspan(taken.size());
  return taken;
}

}  // namespace

TriadSum::TriadSum(std::size_t modes, std::vector<Triad> terms)
    : z_(2 * modes + 1), re_(z_.size() + 2 * simd::lanes), im_(re_.size()) {
  z_.back() = re_[lanes + 2 * modes] = 1;
  std::sort(terms.begin(), terms.end(), [](const Triad& a, const Triad& b) {
    return std::tie(a.i, a.p, a.q) < std::tie(b.i, b.p, b.q);
  });
  std::span<const Triad> later = terms;
  for (int row = 0; row < static_cast<int>(modes); row += lanes) {
    const std::vector<Triad> scattered = store_runs(take_below(row + lanes, later));
    std::span<const Triad> upper = scattered;
    store_scattered(take_below(row + width, upper));
    const std::size_t lower_end = scatters_.size();
    store_scattered(upper);
    ends_.push_back({runs_.size(), {lower_end, scatters_.size()}});
  }
}

std::vector<Triad> TriadSum::store_runs(std::span<const Triad> terms) {
  const RunCover cover = cover_with_runs(terms);
  const std::size_t first = runs_.size();
  for (const auto& [p, q] : cover.runs) runs_.push_back({lanes + p, lanes + q});
  run_coefficients_.resize(runs_.size());
  std::vector<Triad> rest;
  for (std::size_t j = 0; j < terms.size(); ++j) {
    if (cover.run_of[j] >= cover.runs.size()) {
      rest.push_back(terms[j]);
      continue;
    }
    RunCoefficients& c = run_coefficients_[first + cover.run_of[j]];
    c.re[terms[j].i % lanes] += terms[j].c.real();
    c.im[terms[j].i % lanes] += terms[j].c.imag();
  }
  return rest;
}

void TriadSum::store_scattered(std::span<const Triad> terms) {
  std::array<std::size_t, width> next{};
  next.fill(scatters_.size());
  for (const Triad& term : terms) {
    const int place = term.i % width;
    const std::size_t pack = next[place]++;
    if (pack == scatters_.size()) {
      scatters_.emplace_back();
      scatter_coefficients_.emplace_back();
    }
    scatters_[pack].p[place] = 2 * term.p;
    scatters_[pack].q[place] = 2 * term.q;
    scatter_coefficients_[pack][2 * place] = term.c.real();
    scatter_coefficients_[pack][2 * place + 1] = term.c.imag();
  }
}

void TriadSum::set_variables(ConstModes u) {
  using simd::shuffle;
  using simd::store;
  const std::size_t d = u.size();
  Complex* z = z_.data();
  double* re = re_.data() + lanes;
  double* im = im_.data() + lanes;
  std::size_t j = 0;
  for (; j + lanes <= d; j += lanes) {
    const std::size_t mirror = 2 * d - lanes - j;
    const Pack low = simd::load(&u[j]);
    const Pack high = simd::load(&u[j + width]);
    store(low, z + j);
    store(high, z + j + width);
    store(simd::conj(shuffle<reversed_numbers>(high, high)), z + mirror);
    store(simd::conj(shuffle<reversed_numbers>(low, low)), z + mirror + width);
    const Pack real = shuffle<real_parts>(low, high);
    const Pack imaginary = shuffle<imaginary_parts>(low, high);
    store(real, re + j);
    store(imaginary, im + j);
    store(shuffle<reversed_parts>(real, real), re + mirror);
    store(-shuffle<reversed_parts>(imaginary, imaginary), im + mirror);
  }
  for (; j < d; ++j) {
    const std::size_t mirror = 2 * d - 1 - j;
    z[j] = u[j];
    z[mirror] = std::conj(u[j]);
    re[j] = re[mirror] = u[j].real();
    im[j] = u[j].imag();
    im[mirror] = -u[j].imag();
  }
}

void TriadSum::operator()(ConstModes u, Modes out) {
  set_variables(u);
  const auto* z = reinterpret_cast<const double*>(z_.data());
  const double* re = re_.data();
  const double* im = im_.data();
  const Run* runs = runs_.data();
  const RunCoefficients* run_c = run_coefficients_.data();
  const Scatter* scatters = scatters_.data();
  const Pack* scatter_c = scatter_coefficients_.data();
  std::size_t r = 0;
  std::size_t s = 0;
  std::size_t row = 0;
  const auto finish_pack = [&](Pack sum, std::size_t end) {
    for (; s < end; ++s) {
      sum += simd::mul(scatter_c[s], simd::mul(gather(z, scatters[s].p), gather(z, scatters[s].q)));
    }
    if (row + width <= out.size()) {
      simd::store(sum, &out[row]);
    } else {
      for (std::size_t j = 0; row + j < out.size(); ++j)
        out[row + j] = {sum[2 * j], sum[2 * j + 1]};
    }
    row += width;
  };
  for (const Ends ends : ends_) {
    // Four sums, so that no addition waits for another.
    Pack rr{}, ii{}, ri{}, ir{};
    for (; r < ends.runs; ++r) {
      const auto [p, q] = runs[r];
      const Pack z_re = simd::in_register(simd::load(re + q));
      const Pack z_im = simd::in_register(simd::load(im + q));
      const Pack c_re = simd::in_register(run_c[r].re);
      const Pack c_im = simd::in_register(run_c[r].im);
      const Pack t_re = c_re * z_re - c_im * z_im;
      const Pack t_im = c_re * z_im + c_im * z_re;
      rr += re[p] * t_re;
      ii += im[p] * t_im;
      ri += re[p] * t_im;
      ir += im[p] * t_re;
    }
    finish_pack(simd::shuffle<simd::lane::zip_low>(rr - ii, ri + ir), ends.scatters[0]);
    finish_pack(simd::shuffle<simd::lane::zip_high>(rr - ii, ri + ir), ends.scatters[1]);
  }
}

}  // namespace apint
