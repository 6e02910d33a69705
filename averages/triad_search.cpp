#include "averages/triad_search.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "averages/triad_walk.hpp"
#include "libcore/errors.hpp"

namespace apint {
namespace {

/// All that a count of the terms needs, which outlives the search.
struct Structure {
  Symbols symbols;
  std::vector<Harmonic> harmonics;
  std::vector<bool> all, slow_outputs, slow_factors;

  [[nodiscard]] bool is_slow(int i, int p, int q) const {
    const int one = static_cast<int>(2 * all.size());
    const auto stands = [&](int j) { return j == one || slow_factors[std::min(j, one - 1 - j)]; };
    return slow_outputs[i] && stands(p) && stands(q);
  }

  /// The linear terms that do not pass through f.
  [[nodiscard]] std::vector<Triad> couplings() const {
    std::vector<Triad> terms;
    terms.reserve(symbols.couplings.size());
    for (const auto& [to, from, rate] : symbols.couplings) {
      terms.push_back(
          {static_cast<int>(to), static_cast<int>(from), static_cast<int>(2 * all.size()), rate});
    }
    return terms;
  }

  [[nodiscard]] TriadWalk every_triad() const { return {symbols, harmonics, all, all}; }
  [[nodiscard]] TriadWalk slow_triads() const {
    return {symbols, harmonics, slow_outputs, slow_factors};
  }
};

std::vector<int> marked(const std::vector<bool>& marks) {
  std::vector<int> indices;
  for (std::size_t j = 0; j < marks.size(); ++j) {
    if (marks[j]) indices.push_back(static_cast<int>(j));
  }
  return indices;
}

struct TriadCounter {
  std::size_t count = 0;

  static bool wants(auto... /*indices*/) { return true; }
  static bool has_enough() { return false; }
  void found(const Triad& /*term*/) { ++count; }
};

std::size_t count_triads(TriadWalk walk) {
  TriadCounter counter;
  for (std::size_t wave = 0; wave < walk.waves(); ++wave) walk.visit(wave, counter);
  return counter.count;
}

TermCounts count_terms(const Structure& structure, std::size_t in_table, bool has_slow_sum) {
  constexpr double most_work = 4e9;  // A second or two.
  const std::vector<Triad> couplings = structure.couplings();
  TermCounts counts{in_table};
  if (has_slow_sum) {
    counts.kept += count_triads(structure.slow_triads());
    for (const Triad& term : couplings) counts.kept += structure.is_slow(term.i, term.p, term.q);
  }
  TriadWalk walk = structure.every_triad();
  if (walk.full_work() <= most_work) {
    counts.total = count_triads(std::move(walk)) + couplings.size();
  }
  return counts;
}

/// A stride that reaches every one of so many places, and spreads its first visits evenly.
std::size_t golden_stride(std::size_t places) {
  auto stride = static_cast<std::size_t>(0.618 * static_cast<double>(places));
  while (places > 0 && std::gcd(stride, places) != 1) ++stride;
  return stride;
}

/// Gives a sieve each triad that it may keep. The slow ones are held back, and left out once they
/// are so many that an evaluation of N is cheaper.
class TriadCollector {
 public:
  TriadCollector(const Structure& structure, TriadSieve sieve, TriadBudget budget)
      : structure_(structure),
        walk_(structure.every_triad()),
        sieve_(std::move(sieve)),
        budget_(budget),
        most_slow_(static_cast<std::size_t>(triads_per_evaluation(structure.all.size()))) {}

  /// Nothing if the budget is too small.
  std::optional<TriadTable> collect() {
    for (const Triad& term : structure_.couplings()) found(term);
    const std::size_t stride = golden_stride(walk_.waves());
    for (std::size_t done = 1; done <= walk_.waves(); ++done) {
      const std::size_t wave = done * stride % walk_.waves();
      sieve_.aim_at(walk_.outputs_of(wave));
      walk_.visit(wave, *this);
      // The waves so far are a fair sample, so a hopeless search ends before it fills the memory.
      const double share = static_cast<double>(done) / static_cast<double>(walk_.waves());
      const bool has_sample = done >= 16 && walk_.work() > 1e7;
      if (!is_within(has_sample ? std::min(1.0, 1.5 * share) : 1)) return std::nullopt;
    }
    TriadTable table{.terms = sieve_.finish()};
    if (skips_slow()) {
      table.slow = SlowTriads{marked(structure_.slow_factors), marked(structure_.slow_outputs)};
    } else {
      table.terms.insert(table.terms.end(), slow_.begin(), slow_.end());
    }
    if (table.terms.size() > budget_.terms) return std::nullopt;
    return table;
  }

  [[nodiscard]] bool wants(int p, int q) const { return sieve_.may_keep_any(p, q); }
  [[nodiscard]] bool wants(int i, int p, int q) const {
    return sieve_.may_keep(i, p, q) && !(skips_slow() && structure_.is_slow(i, p, q));
  }
  [[nodiscard]] bool has_enough() const { return !is_within(1); }

  void found(const Triad& term) {
    if (structure_.is_slow(term.i, term.p, term.q)) {
      slow_.push_back(term);
    } else {
      sieve_.add(term);
    }
  }

 private:
  [[nodiscard]] bool skips_slow() const { return slow_.size() > most_slow_; }

  [[nodiscard]] bool is_within(double share) const {
    const auto kept = static_cast<double>(sieve_.kept_so_far());
    return kept <= share * static_cast<double>(budget_.terms) &&
           walk_.work() <= share * budget_.work;
  }

  const Structure& structure_;
  TriadWalk walk_;
  TriadSieve sieve_;
  TriadBudget budget_;
  std::size_t most_slow_;
  std::vector<Triad> slow_;
};

}  // namespace

std::optional<TriadTable> search_triads(const Problem& problem, Symbols symbols,
                                        const AveragingRule& rule, double cutoff,
                                        TriadBudget budget) {
  if (!acts_quadratic(symbols)) {
    throw InputError(
        "the nonlinear term is not quadratic, nor linear plus quadratic, so it has no triads; "
        "use \"evaluation\": \"quadrature\"");
  }
  std::vector<Harmonic> harmonics = harmonics_of(symbols);
  const std::vector<bool> all(problem.modes(), true);
  std::vector<bool> slow(problem.modes());
  for (std::size_t j = 0; j < slow.size(); ++j) slow[j] = problem.frequencies[j] == 0;
  const auto structure = std::make_shared<const Structure>(Structure{
      std::move(symbols), std::move(harmonics), all, rule.rotates_back ? slow : all, slow});

  auto table = TriadCollector(*structure, {problem, rule, cutoff}, budget).collect();
  if (!table) return std::nullopt;
  table->count = [structure, in_table = table->terms.size(),
                  has_slow_sum = table->slow.has_value()] {
    return count_terms(*structure, in_table, has_slow_sum);
  };
  return table;
}

}  // namespace apint
