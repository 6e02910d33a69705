#include "averages/triad_runs.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "libcore/simd.hpp"

namespace apint {
namespace {

constexpr int lanes = simd::lanes;
constexpr std::size_t no_run = SIZE_MAX;

struct Slot {
  std::uint64_t run;  ///< p, then q + lanes, in 32 bits each.
  std::size_t term;
};

/// Either factor of a term can be the fixed one, so each term has a slot in two runs.
std::vector<Slot> slots_of(std::span<const Triad> terms) {
  std::vector<Slot> slots;
  slots.reserve(2 * terms.size());
  for (std::size_t j = 0; j < terms.size(); ++j) {
    const auto add = [&](std::uint64_t fixed, std::uint64_t running) {
      slots.push_back({fixed << 32U | (running + lanes - terms[j].i % lanes), j});
    };
    add(terms[j].p, terms[j].q);
    if (terms[j].p != terms[j].q) add(terms[j].q, terms[j].p);
  }
  std::ranges::sort(slots, {}, &Slot::run);
  return slots;
}

/// The time that a sum takes, in runs. Each half of a block takes as many packs of scattered terms
/// as its fullest output has terms.
double cost_of(std::size_t runs, const std::array<int, lanes>& scattered) {
  constexpr double runs_per_pack = 2;
  const auto* middle = scattered.begin() + simd::width;
  const int packs =
      *std::max_element(scattered.begin(), middle) + *std::max_element(middle, scattered.end());
  return static_cast<double>(runs) + runs_per_pack * packs;
}

}  // namespace

RunCover cover_with_runs(std::span<const Triad> terms) {
  const std::vector<Slot> slots = slots_of(terms);
  RunCover cover{.run_of = std::vector<std::size_t>(terms.size(), no_run)};
  std::array<int, lanes> scattered{};
  for (const Triad& term : terms) ++scattered[term.i % lanes];
  double least_cost = cost_of(0, scattered);
  std::size_t best_count = 0;

  // Cover all terms, the fullest runs first, and then keep as many runs as pay.
  for (int wanted = lanes; wanted > 0; --wanted) {
    for (auto first = slots.begin(), last = first; first != slots.end(); first = last) {
      int open = 0;
      for (; last != slots.end() && last->run == first->run; ++last) {
        open += cover.run_of[last->term] == no_run ? 1 : 0;
      }
      if (open < wanted) continue;
      for (const Slot& slot : std::span(first, last)) {
        if (cover.run_of[slot.term] != no_run) continue;
        cover.run_of[slot.term] = cover.runs.size();
        --scattered[terms[slot.term].i % lanes];
      }
      cover.runs.emplace_back(first->run >> 32U, static_cast<int>(first->run & UINT32_MAX) - lanes);
    }
    if (const double cost = cost_of(cover.runs.size(), scattered); cost <= least_cost) {
      least_cost = cost;
      best_count = cover.runs.size();
    }
  }
  cover.runs.resize(best_count);
  return cover;
}

}  // namespace apint
