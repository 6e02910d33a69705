#include "integrators/triads.hpp"

#include <algorithm>
#include <utility>

namespace apint {

TriadSum::TriadSum(std::size_t modes, std::vector<Triad> terms)
    : re_(2 * modes + 2 * simd::lanes), im_(re_.size()) {
  std::stable_sort(terms.begin(), terms.end(),
                   [](const Triad& a, const Triad& b) { return a.i < b.i; });
  auto first = terms.begin();
  for (std::size_t row = 0; row < modes; row += simd::lanes) {
    const auto last = std::partition_point(first, terms.end(), [&](const Triad& term) {
      return static_cast<std::size_t>(term.i) < row + simd::lanes;
    });
    pack_rows({first, last});
    ends_.push_back(runs_.size());
    first = last;
  }
}

/// Covers the terms of one pack of outputs with few runs. Either factor of a term can be the fixed
/// one, so each term fits two runs; the fullest are taken first.
void TriadSum::pack_rows(std::span<const Triad> terms) {
  constexpr int lanes = simd::lanes;
  struct Seat {
    std::pair<int, int> run;
    std::size_t term;
    bool operator<(const Seat& other) const {
      return run != other.run ? run < other.run : term < other.term;
    }
  };
  std::vector<Seat> seats;
  for (std::size_t j = 0; j < terms.size(); ++j) {
    const Triad& term = terms[j];
    seats.push_back({{term.p, term.q - term.i % lanes}, j});
    if (term.p != term.q) seats.push_back({{term.q, term.p - term.i % lanes}, j});
  }
  std::sort(seats.begin(), seats.end());

  std::vector<bool> placed(terms.size());
  for (int wanted = lanes; wanted > 0; --wanted) {
    for (auto first = seats.begin(), last = first; first != seats.end(); first = last) {
      int open = 0;
      for (; last != seats.end() && last->run == first->run; ++last)
        open += placed[last->term] ? 0 : 1;
      if (open < wanted) continue;
      runs_.push_back({lanes + first->run.first, lanes + first->run.second});
      Coefficients& c = coefficients_.emplace_back();
      for (auto seat = first; seat != last; ++seat) {
        if (placed[seat->term]) continue;
        placed[seat->term] = true;
        const Triad& term = terms[seat->term];
        c.re[term.i % lanes] = term.c.real();
        c.im[term.i % lanes] = term.c.imag();
      }
    }
  }
}

void TriadSum::operator()(ConstModes u, Modes out) {
  using simd::lanes;
  using simd::Pack;
  const std::size_t d = u.size();
  double* re = re_.data();
  double* im = im_.data();
  const auto* parts = reinterpret_cast<const double*>(u.data());
  for (std::size_t j = 0; j < d; ++j) {
    re[lanes + j] = parts[2 * j];
    im[lanes + j] = parts[2 * j + 1];
  }
  std::reverse_copy(re + lanes, re + lanes + d, re + lanes + d);
  for (std::size_t j = 0; j < d; ++j) im[lanes + d + j] = -im[lanes + d - 1 - j];

  std::size_t j = 0;
  for (std::size_t row = 0; row < d; row += lanes) {
    // Four sums, so that no addition waits for another.
    Pack rr{}, ii{}, ri{}, ir{};
    for (const std::size_t end = ends_[row / lanes]; j < end; ++j) {
      const Run run = runs_[j];
      const Coefficients& c = coefficients_[j];
      const Pack z_re = simd::load(re + run.q);
      const Pack z_im = simd::load(im + run.q);
      const Pack t_re = c.re * z_re - c.im * z_im;
      const Pack t_im = c.re * z_im + c.im * z_re;
      rr += re[run.p] * t_re;
      ii += im[run.p] * t_im;
      ri += re[run.p] * t_im;
      ir += im[run.p] * t_re;
    }
    const Pack sum_re = rr - ii;
    const Pack sum_im = ri + ir;
    if (row + lanes <= d) {
      simd::store(simd::shuffle<simd::lane::zip_low>(sum_re, sum_im), &out[row]);
      simd::store(simd::shuffle<simd::lane::zip_high>(sum_re, sum_im), &out[row + simd::width]);
    } else {
      for (std::size_t i = row; i < d; ++i) out[i] = {sum_re[i - row], sum_im[i - row]};
    }
  }
}

}  // namespace apint
