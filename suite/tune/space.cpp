#include "suite/tune/space.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "suite/limits.hpp"
#include "suite/tune/grading.hpp"

namespace apint {
namespace {

constexpr std::array tuned_cutoffs{1e-5, 1e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.3, 0.5};

/// 1, 2, 3, 4, 6, 8, 11, 16, …
double steps_on_rung(int rung) {
  return rung == 0 ? 1 : std::round(std::exp2((rung + 1) / 2.0));
}

/// A number of slices near `wanted` that fills all ranks, and their lanes, equally. Failing that,
/// one that divides the fine steps if there is one.
int slices_near(double wanted, double fine_steps, double ranks, double width) {
  for (const double unit : {ranks * width, ranks}) {
    const double even = std::round(wanted / unit) * unit;
    if (unit > 1 && std::abs(even - wanted) <= 0.2 * wanted) return static_cast<int>(even);
  }
  const auto middle = static_cast<int>(std::lround(wanted));
  for (int distance = 0; distance <= 0.17 * wanted; ++distance) {
    for (const int slices : {middle - distance, middle + distance}) {
      if (std::fmod(fine_steps, slices) == 0) return slices;
    }
  }
  return middle;
}

}  // namespace

SearchSpace::SearchSpace(const RunSpec& run, const SolverSpec& fine, const FullRegistry& registry,
                         const TuningGoal& goal, int width)
    : run_(run), has_triads_(may_use_triads(run.problem->triads, run.problem->modes, {})) {
  double fine_steps = fine.step.counts(run.slice_length, run.slices).mean * run.slices;
  if (fine.method.adaptive)
    fine_steps = std::max(fine_steps, 100 + run.duration() * run.problem->fastest_rate);
  fine_evaluations_ = fine_steps * fine.method.stages *
                      static_cast<double>(fine.averaging ? fine.averaging->samples : 1);
  for (const Integrator& method : registry.methods) {
    if (method.adaptive) continue;
    if (goal.averaging) {
      families_.insert(method.averages_forward ? families_.begin() : families_.end(),
                       {&method, true});
    }
    if (!method.averages_forward) families_.push_back({&method, false});
  }

  const double most = std::clamp<double>(fine_steps / 4, 2, 1e6);
  std::set<int> counts;
  for (const int count : {run.slices, goal.ranks, goal.ranks * width}) {
    if (count <= most || count == run.slices) counts.insert(count);
  }
  for (int rung = 2; std::exp2(rung / 2.0) <= most; ++rung) {
    counts.insert(slices_near(std::exp2(rung / 2.0), fine_steps, goal.ranks, width));
  }
  slice_counts_.assign(counts.begin(), counts.end());
  // The paper's balance of N = M, if the run's own slices are far from it.
  const double balanced = std::sqrt(fine_steps);
  const double first =
      run.slices > balanced / 4 && run.slices < 4 * balanced ? run.slices : balanced;
  first_slices_ =
      static_cast<int>(std::lower_bound(slice_counts_.begin(), slice_counts_.end() - 1, first) -
                       slice_counts_.begin());
}

SolverSpec SearchSpace::coarse(const Candidate& candidate) const {
  const Family& family = families_[candidate.family];
  SolverSpec spec{.method = *family.method,
                  .step = run_.duration() / slices(candidate) / steps_on_rung(candidate.steps)};
  if (!family.averages) return spec;
  Averaging& averaging = spec.averaging.emplace();
  averaging.window = rounded(spec.step.at(0) * std::exp2(candidate.window / 2.0));
  const double samples = std::min<double>(
      default_samples(run_.problem->fastest_rate, averaging.window), limits::samples);
  averaging.samples =
      std::llround(has_triads_ ? samples : std::max(4.0, std::ldexp(samples, -candidate.trim)));
  averaging.evaluation = has_triads_ ? Evaluation::triads : Evaluation::quadrature;
  if (has_triads_) averaging.cutoff = tuned_cutoffs.at(candidate.trim);
  return spec;
}

bool SearchSpace::contains(const Candidate& candidate) const {
  if (candidate.slices < 0 || candidate.slices >= std::ssize(slice_counts_) ||
      candidate.steps < 0 || std::abs(candidate.window) > 12 || candidate.trim < 0 ||
      candidate.trim >= std::ssize(tuned_cutoffs)) {
    return false;
  }
  const SolverSpec spec = coarse(candidate);
  if (!spec.averaging && (candidate.window != 0 || candidate.trim != 0)) return false;
  const double each =
      spec.averaging && !has_triads_ ? static_cast<double>(spec.averaging->samples - 1) : 1;
  return slices(candidate) * steps_on_rung(candidate.steps) * spec.method.stages * each <
         fine_evaluations_;
}

std::vector<Candidate> SearchSpace::starts(int family) const {
  std::vector<Candidate> guesses;
  const bool averages = families_[family].averages;
  const int window = !averages ? 0 : families_[family].method->averages_forward ? 4 : 2;
  for (int steps = 0; steps < 60; steps += 2) {
    const Candidate guess{family, first_slices_, steps, window, averages ? 4 : 0};
    if (contains(guess)) guesses.push_back(guess);
  }
  return guesses;
}

std::vector<Candidate> SearchSpace::neighbours(const Candidate& candidate) const {
  // Changes of slices, steps, window and trim. The last two keep the step, or the window, as it is.
  constexpr std::array<std::array<int, 4>, 9> moves{{{0, 0, 0, 2},
                                                     {1, 0, 0, 0},
                                                     {0, 0, 1, 0},
                                                     {0, 1, 0, 0},
                                                     {0, 0, 0, 1},
                                                     {2, 0, 0, 0},
                                                     {0, 0, 2, 0},
                                                     {1, -1, 0, 0},
                                                     {0, 1, 1, 0}}};
  std::vector<Candidate> near;
  for (const auto& move : moves) {
    for (const int sign : {1, -1}) {
      const Candidate next{candidate.family, candidate.slices + sign * move[0],
                           candidate.steps + sign * move[1], candidate.window + sign * move[2],
                           candidate.trim + sign * move[3]};
      if (contains(next)) near.push_back(next);
    }
  }
  return near;
}

Candidate SearchSpace::with_more_steps(Candidate candidate, int rungs) const {
  candidate.steps += rungs;
  for (; rungs > 0 && !contains(candidate); --rungs) --candidate.steps;
  return candidate;
}

Candidate SearchSpace::shaken(Candidate candidate, std::mt19937& random) const {
  if (random() % 8 == 0) {
    Candidate other = candidate;
    other.family = static_cast<int>(random() % families_.size());
    if (!families_[other.family].averages) other.window = other.trim = 0;
    if (contains(other)) candidate = other;
  }
  for (auto moves = random() % 4; moves > 0; --moves) {
    const std::vector<Candidate> near = neighbours(candidate);
    if (!near.empty()) candidate = near[random() % near.size()];
  }
  return candidate;
}

}  // namespace apint
