#include "integrators/triad_search.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "integrators/triad_walk.hpp"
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

/// Stops soon after it has found `enough`.
std::size_t count_triads(TriadWalk walk, std::size_t enough = SIZE_MAX) {
  std::size_t count = 0;
  for (std::size_t wave = 0; wave < walk.waves() && count < enough; ++wave) {
    walk.visit(
        wave, [](int, int, int) { return true; }, [&](const Triad&) { ++count; },
        [&] { return count < enough; });
  }
  return count;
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

/// True if one evaluation of N is cheaper than the slow triads.
bool are_worth_an_evaluation(const Structure& structure) {
  const auto cost = static_cast<std::size_t>(triads_per_evaluation(structure.all.size()));
  return count_triads(structure.slow_triads(), cost + 1) > cost;
}

/// A stride that reaches every one of so many places, and spreads its first visits evenly.
std::size_t golden_stride(std::size_t places) {
  auto stride = static_cast<std::size_t>(0.618 * static_cast<double>(places));
  while (places > 0 && std::gcd(stride, places) != 1) ++stride;
  return stride;
}

/// Gives the sieve each triad that it may keep. False if that would exceed the budget.
bool fill_sieve(const Structure& structure, bool skips_slow, TriadBudget budget,
                TriadSieve& sieve) {
  const int d = static_cast<int>(structure.all.size());
  std::vector<double> turns(2 * d + 1), output_turns(d);
  for (int j = 0; j <= 2 * d; ++j) turns[j] = sieve.turns(j);
  for (int i = 0; i < d; ++i) output_turns[i] = sieve.output_turns(i);
  const auto wanted = [&](int i, int p, int q) {
    return sieve.may_keep(output_turns[i] - (turns[p] + turns[q])) &&
           !(skips_slow && structure.is_slow(i, p, q));
  };

  TriadWalk walk = structure.every_triad();
  const auto is_within = [&](double share) {
    return static_cast<double>(sieve.kept_so_far()) <= share * static_cast<double>(budget.terms) &&
           walk.work() <= share * budget.work;
  };
  const std::size_t stride = golden_stride(walk.waves());
  for (std::size_t done = 1; done <= walk.waves(); ++done) {
    walk.visit(
        done * stride % walk.waves(), wanted, [&](const Triad& term) { sieve.add(term); },
        [&] { return is_within(1); });
    // The waves so far are a fair sample, so a hopeless search ends before it fills the memory.
    const double share = static_cast<double>(done) / static_cast<double>(walk.waves());
    const bool has_sample = done >= 16 && walk.work() > 1e7;
    if (!is_within(has_sample ? std::min(1.0, 1.5 * share) : 1)) return false;
  }
  return true;
}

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

  TriadTable table;
  if (are_worth_an_evaluation(*structure)) {
    table.slow = SlowTriads{marked(structure->slow_factors), marked(structure->slow_outputs)};
  }
  TriadSieve sieve(problem, rule, cutoff);
  for (const Triad& term : structure->couplings()) {
    if (!table.slow || !structure->is_slow(term.i, term.p, term.q)) sieve.add(term);
  }
  if (!fill_sieve(*structure, table.slow.has_value(), budget, sieve)) return std::nullopt;
  table.terms = sieve.finish();
  if (table.terms.size() > budget.terms) return std::nullopt;
  table.count = [structure, in_table = table.terms.size(), has_slow_sum = table.slow.has_value()] {
    return count_terms(*structure, in_table, has_slow_sum);
  };
  return table;
}

}  // namespace apint
