#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>

#include "libcore/fields.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/run/journal.hpp"
#include "suite/run/progress.hpp"

namespace apint {

/// The most that the linear part alone lets a solution grow in this time.
inline double linear_growth(const Problem& problem, double duration) {
  double rate = 0;
  for (const double d : problem.damping) rate = std::max(rate, d);
  return std::min(1e100, std::exp(rate * duration));
}

/// A problem ready to be solved, for at most `duration`.
struct Instance {
  explicit Instance(const ProblemSpec& from, double duration = 0)
      : spec(from),
        problem(from.build()),
        initial(state_of(problem, initial_values(from, problem))),
        bound(1e8 * std::max(1.0, max_norm(parts_of(initial))) * linear_growth(problem, duration)),
        distance(problem) {}
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  ~Instance() = default;

  const ProblemSpec& spec;
  Problem problem;
  State initial;
  double bound;  ///< A solution that grows past this has diverged.
  FieldDistance distance;
};

/// What all runs on one problem of a descriptor share.
struct Bench {
  const Comm& comm;
  const FullRegistry& registry;
  const Descriptor& descriptor;
  const std::filesystem::path& out;
  Journal& journal;
  Progress& progress;
  Instance& instance;
};

}  // namespace apint
