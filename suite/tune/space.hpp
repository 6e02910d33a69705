#pragma once

#include <random>
#include <tuple>
#include <vector>

#include "suite/descriptor/descriptor.hpp"
#include "suite/tune/goal.hpp"

namespace apint {

/// A coarse solver and a slice length, as positions on ladders of values.
struct Candidate {
  int family = 0;  ///< A method, with or without averaging.
  int slices = 0;
  int steps = 0;   ///< Coarse steps in a slice.
  int window = 0;  ///< In coarse steps.
  int trim = 0;    ///< How much of the average is dropped: triads by cutoff, or else samples.

  bool operator<(const Candidate& other) const {
    return std::tie(family, slices, steps, window, trim) <
           std::tie(other.family, other.slices, other.steps, other.window, other.trim);
  }
};

/// The choices that tuning has for one run.
class SearchSpace {
 public:
  /// `fine` is the serial fine solver, and `width` the slices that a rank can solve at once.
  SearchSpace(const RunSpec& run, const SolverSpec& fine, const FullRegistry& registry,
              const TuningGoal& goal, int width);

  [[nodiscard]] int families() const { return static_cast<int>(families_.size()); }
  /// Widely spaced first guesses.
  [[nodiscard]] std::vector<Candidate> starts(int family) const;
  [[nodiscard]] std::vector<Candidate> neighbours(const Candidate& candidate) const;
  /// So many rungs more, or as many as there are.
  [[nodiscard]] Candidate with_more_steps(Candidate candidate, int rungs) const;
  /// Up to three random moves away, now and then in another family.
  [[nodiscard]] Candidate shaken(Candidate candidate, std::mt19937& random) const;

  [[nodiscard]] int slices(const Candidate& candidate) const {
    return slice_counts_[candidate.slices];
  }
  [[nodiscard]] SolverSpec coarse(const Candidate& candidate) const;

 private:
  struct Family {
    const Integrator* method;
    bool averages;
  };

  /// False also where the coarse solver would plainly cost more than the fine one.
  [[nodiscard]] bool contains(const Candidate& candidate) const;

  const RunSpec& run_;
  bool has_triads_;
  double fine_evaluations_;  ///< Over the whole interval.
  std::vector<Family> families_;
  std::vector<int> slice_counts_;
  int first_slices_ = 0;
};

}  // namespace apint
