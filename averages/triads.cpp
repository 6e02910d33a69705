#include "averages/triads.hpp"

#include <algorithm>
#include <tuple>

#include "averages/triad_runs.hpp"
#include "libcore/product_sum.hpp"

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
constexpr std::size_t reversed_real_parts(std::size_t i) {
  return simd::lane::even(reversed_parts(i));
}
constexpr std::size_t reversed_imaginary_parts(std::size_t i) {
  return simd::lane::odd(reversed_parts(i));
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
    const std::size_t runs_before = runs_.size();
    const std::vector<Triad> scattered = store_runs(take_below(row + lanes, later));
    std::span<const Triad> upper = scattered;
    const std::size_t lower_packs = store_scattered(take_below(row + width, upper));
    blocks_.push_back({runs_.size() - runs_before, {lower_packs, store_scattered(upper)}});
  }
  if (modes % lanes != 0) padded_.resize(round_up(modes, lanes));
  find_reads(modes);
}

void TriadSum::find_reads(std::size_t modes) {
  std::vector<char> whole(z_.size()), in_parts(re_.size());
  for (const Scatter& scatter : scatters_) {
    for (int j = 0; j < width; ++j) whole[scatter.p[j] / 2] = whole[scatter.q[j] / 2] = 1;
  }
  for (const Run& run : runs_) {
    in_parts[run.p] = 1;
    std::fill_n(&in_parts[run.q], lanes, 1);
  }
  const auto blocks_of = [modes](const char* marks) {
    const auto is_read = [&](std::size_t j) { return std::count(marks + j, marks + j + lanes, 1); };
    Reads reads;
    for (std::size_t j = 0; j + lanes <= modes; j += lanes) {
      if (is_read(j) > 0) reads.modes.push_back(j);
      if (is_read(2 * modes - lanes - j) > 0) reads.conjugates.push_back(j);
    }
    return reads;
  };
  whole_ = blocks_of(whole.data());
  in_parts_ = blocks_of(in_parts.data() + lanes);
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

std::size_t TriadSum::store_scattered(std::span<const Triad> terms) {
  const std::size_t first = scatters_.size();
  std::array<std::size_t, width> next{};
  next.fill(first);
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
  return scatters_.size() - first;
}

void TriadSum::set_variables(ConstModes u) {
  using simd::shuffle;
  using simd::store;
  const std::size_t d = u.size();
  Complex* z = z_.data();
  double* re = re_.data() + lanes;
  double* im = im_.data() + lanes;
  const auto for_blocks = [u, last = 2 * d - lanes](const auto& firsts, auto action) {
    for (const std::size_t j : firsts) {
      action(simd::load(&u[j]), simd::load(&u[j + width]), j, last - j);
    }
  };
  for_blocks(whole_.modes, [z](Pack low, Pack high, std::size_t j, std::size_t /*mirror*/) {
    store(low, z + j);
    store(high, z + j + width);
  });
  for_blocks(whole_.conjugates, [z](Pack low, Pack high, std::size_t /*j*/, std::size_t mirror) {
    store(simd::conj(shuffle<reversed_numbers>(high, high)), z + mirror);
    store(simd::conj(shuffle<reversed_numbers>(low, low)), z + mirror + width);
  });
  for_blocks(in_parts_.modes, [=](Pack low, Pack high, std::size_t j, std::size_t /*mirror*/) {
    store(shuffle<simd::lane::even>(low, high), re + j);
    store(shuffle<simd::lane::odd>(low, high), im + j);
  });
  for_blocks(in_parts_.conjugates, [=](Pack low, Pack high, std::size_t /*j*/, std::size_t mirror) {
    store(shuffle<reversed_real_parts>(low, high), re + mirror);
    store(-shuffle<reversed_imaginary_parts>(low, high), im + mirror);
  });
  for (std::size_t j = d - d % lanes; j < d; ++j) {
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
  sum_blocks(padded_.empty() ? out.data() : padded_.data());
  if (!padded_.empty()) std::copy_n(padded_.begin(), out.size(), out.begin());
}

void TriadSum::sum_blocks(Complex* out) const {
  const auto* z = reinterpret_cast<const double*>(z_.data());
  const double* re = re_.data();
  const double* im = im_.data();
  const Run* run = runs_.data();
  const RunCoefficients* run_c = run_coefficients_.data();
  const Scatter* scatter = scatters_.data();
  const Pack* scatter_c = scatter_coefficients_.data();
  const auto finish_pack = [&](Pack sum, std::size_t count) {
    for (; count > 0; --count, ++scatter, ++scatter_c) {
      sum += simd::mul(*scatter_c, simd::mul(gather(z, scatter->p), gather(z, scatter->q)));
    }
    simd::store(sum, out);
    out += width;
  };
  for (const Block& block : blocks_) {
    // Four sums, so that no addition waits for another.
    Pack rr{}, ii{}, ri{}, ir{};
    for (std::size_t count = block.runs; count > 0; --count, ++run, ++run_c) {
      const auto [p, q] = *run;
      const Pack z_re = simd::in_register(simd::load(re + q));
      const Pack z_im = simd::in_register(simd::load(im + q));
      const Pack c_re = simd::in_register(run_c->re);
      const Pack c_im = simd::in_register(run_c->im);
      const Pack t_re = c_re * z_re - c_im * z_im;
      const Pack t_im = c_re * z_im + c_im * z_re;
      rr += re[p] * t_re;
      ii += im[p] * t_im;
      ri += re[p] * t_im;
      ir += im[p] * t_re;
    }
    finish_pack(simd::shuffle<simd::lane::zip_low>(rr - ii, ri + ir), block.scatters[0]);
    finish_pack(simd::shuffle<simd::lane::zip_high>(rr - ii, ri + ir), block.scatters[1]);
  }
}

}  // namespace apint
