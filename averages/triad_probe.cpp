#include <array>
#include <cmath>

#include "averages/triad_search.hpp"
#include "libcore/errors.hpp"
#include "libcore/fields.hpp"

namespace apint {
namespace {

/// Reads the coefficients of a quadratic term off its values on pairs of modes.
class Prober {
 public:
  explicit Prober(const Problem& problem)
      : problem_(problem), d_(static_cast<int>(problem.modes())), u_(d_), missing_(d_) {
    for (int j = 0; j < d_; ++j) {
      for (const Complex amplitude : amplitudes) singles_.push_back(values_at(j, amplitude, j, 0));
    }
    // A state with irregular phases gives the size of the coefficients, and later checks them.
    for (int j = 0; j < d_; ++j) generic_.push_back(std::polar(1.0, 1 + std::sqrt(2.0) * j * j));
    problem.nonlinear(generic_, missing_);
    size_ = max_norm(parts_of(missing_));
    noise_ = 3e-14 * size_ / std::sqrt(d_);
    pair_.fill(State(d_));
  }

  /// Appends the terms in modes p and q, or their conjugates, for p ≤ q.
  void probe(int p, int q, std::vector<Triad>& terms) {
    for (std::size_t j = 0; j < 4; ++j)
      evaluate(p, amplitudes[j / 2], q, amplitudes[j % 2], pair_[j]);
    const State* alone_p = &singles_[2 * static_cast<std::size_t>(p)];
    const State* alone_q = &singles_[2 * static_cast<std::size_t>(q)];
    const int p_bar = 2 * d_ - 1 - p;
    const int q_bar = 2 * d_ - 1 - q;
    for (int i = 0; i < d_; ++i) {
      // With amplitudes a and b the cross term is A a b + B a b̄ + C ā b + D ā b̄.
      std::array<Complex, 4> x;
      double size = 0;
      for (std::size_t j = 0; j < 4; ++j) {
        x[j] = pair_[j][i] - alone_p[j / 2][i] - alone_q[j % 2][i];
        size += part_sum(x[j]);
      }
      if (size <= 4 * noise_) continue;
      const Complex t(x[1].imag(), -x[1].real());
      const Complex r(x[2].imag(), -x[2].real());
      const double same = p == q ? 0.5 : 1;  // A square is seen from both sides.
      add({i, p, q, same * (x[0] + t + r - x[3]) / 4.0}, terms);
      add({i, p, q_bar, (x[0] - t + r + x[3]) / 4.0}, terms);
      if (p != q) add({i, p_bar, q, (x[0] + t - r + x[3]) / 4.0}, terms);
      add({i, p_bar, q_bar, same * (x[0] - t - r - x[3]) / 4.0}, terms);
    }
  }

  /// True if the terms found so far add up to N.
  [[nodiscard]] bool is_complete() const { return max_norm(parts_of(missing_)) <= 1e-10 * size_; }

 private:
  static constexpr std::array<Complex, 2> amplitudes{Complex(1, 0), Complex(0, 1)};

  void evaluate(int p, Complex a, int q, Complex b, State& out) {
    u_[p] = a;
    u_[q] += b;
    problem_.nonlinear(u_, out);
    u_[p] = u_[q] = 0;
  }

  State values_at(int p, Complex a, int q, Complex b) {
    State out(d_);
    evaluate(p, a, q, b, out);
    return out;
  }

  void add(const Triad& term, std::vector<Triad>& terms) {
    if (part_sum(term.c) <= noise_) return;
    const auto z = [&](int j) {
      return j < d_ ? generic_[j] : std::conj(generic_[2 * d_ - 1 - j]);
    };
    missing_[term.i] -= term.c * z(term.p) * z(term.q);
    terms.push_back(term);
  }

  const Problem& problem_;
  int d_;
  State u_, generic_, missing_;
  std::vector<State> singles_;
  std::array<State, 4> pair_;
  double size_ = 0, noise_ = 0;
};

}  // namespace

std::optional<TriadTable> probe_triads(const Problem& problem, const AveragingRule& rule,
                                       double cutoff, std::size_t most) {
  const int d = static_cast<int>(problem.modes());
  Prober prober(problem);
  TriadSieve sieve(problem, rule, cutoff);
  std::size_t total = 0;
  std::vector<Triad> terms;
  for (int p = 0; p < d; ++p) {
    terms.clear();
    for (int q = p; q < d; ++q) prober.probe(p, q, terms);
    total += terms.size();
    for (const Triad& term : terms) sieve.add(term);
    if (sieve.kept_so_far() > most) return std::nullopt;
  }
  if (!prober.is_complete()) {
    throw InputError(
        "the triads do not add up to the nonlinear term, so it is not quadratic in every mode; "
        "use \"evaluation\": \"quadrature\"");
  }
  std::vector<Triad> kept = sieve.finish();
  if (kept.size() > most) return std::nullopt;
  const TermCounts counts{kept.size(), total};
  return TriadTable{.terms = std::move(kept), .count = [counts] { return counts; }};
}

}  // namespace apint
