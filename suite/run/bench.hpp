#pragma once

#include <filesystem>

#include "libcore/fields.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/run/journal.hpp"
#include "suite/run/progress.hpp"

namespace apint {

/// A problem ready to be solved.
struct Instance {
  explicit Instance(const ProblemSpec& from)
      : spec(from),
        problem(from.build()),
        initial(state_of(problem, initial_values(from, problem))),
        bound(1e8 * std::max(1.0, max_norm(parts_of(initial)))),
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
  const Registry& registry;
  const Descriptor& descriptor;
  const std::filesystem::path& out;
  Journal& journal;
  Progress& progress;
  Instance& instance;
};

}  // namespace apint
