#pragma once

/// The search for the fastest serial solve of a given accuracy (docs/results.md).

#include <list>
#include <span>

#include "suite/baseline/trials.hpp"

namespace apint::baseline {

/// Serves all runs on one problem and one interval. Each search begins with what the last has
/// learned, so the largest error should come first.
class SerialSearch {
 public:
  /// `adaptive` says whether adaptive methods compete.
  SerialSearch(const TrialProblem& problem, std::span<const Integrator> integrators, bool adaptive);

  /// Looks for solves whose error at the slice ends is at most `target`, and which take less than
  /// `most_seconds`.
  void search(const Slicing& slicing, double target, double most_seconds);

  /// A trial that came to its end, and its cost in seconds with set-up.
  struct Found {
    const Trial* trial;
    double cost;
  };
  /// Of each method, the cheapest so far that is as accurate.
  [[nodiscard]] std::vector<Found> accurate(const Slicing& slicing, double target) const;

 private:
  /// A method, and the efforts that it is thought to need.
  struct Candidate {
    SerialMethod method{};
    Efforts efforts{};
    bool is_out = false;           ///< It cannot be set up, or has no efforts left to try.
    int probes = 0;                ///< Rounds of short solves. After the last, whole ones follow.
    ByStretch<bool> is_settled{};  ///< A probe has met the target closely.
    double shaped_for = 0;         ///< The target of those probes.

    // In the search under way.
    int failures = 0, trials = 0;  ///< Before the first trial that passed, and from that one on.
    bool is_done = false;
    std::optional<Efforts> failed{}, passed{};
  };

  void begin(Candidate& candidate) const;
  void race();
  void probe(Candidate& candidate);
  void try_whole(Candidate& candidate);

  // In refinement.cpp.
  void polish(Candidate& candidate, const Trial& start, double share_of_budget);
  const Trial& tighten(const Trial& start, double share_of_budget);
  void fit(const Trial& start, Restarts restarts);
  void challenge(const Trial& winner);
  void challenge(Candidate& candidate, const Efforts& shape);

  const Trial& solve(const Settings& settings, double give_up, Restarts& restarts,
                     const Trial* earlier = nullptr);
  [[nodiscard]] bool was_tried(const Settings& settings) const;
  [[nodiscard]] double estimate(const Candidate& candidate) const;
  [[nodiscard]] std::optional<Found> best() const;
  [[nodiscard]] double seconds_to_beat() const;
  [[nodiscard]] bool has_budget(double share = 1) const;
  Candidate& candidate_of(const Trial& trial);

  TrialSolver solver_;
  const Problem& problem_;
  std::list<Candidate> candidates_;
  std::list<std::pair<Slicing, Trial>> trials_;
  double polished_for_ = HUGE_VAL;  ///< The last target at which the winner's steps were refined.
  double table_seconds_;            ///< Of the last table of triads.

  // The search under way.
  Slicing slicing_;
  std::ptrdiff_t trials_before_ = 0;
  double target_ = 0, most_seconds_ = 0, spent_before_ = 0, spent_on_averages_ = 0;
};

}  // namespace apint::baseline
