#pragma once

/// The driver's wall time, found by playing its schedule with clocks in place of solvers.

#include <memory>
#include <optional>
#include <vector>

#include "libcore/driver/schedule.hpp"

namespace apint {

/// Rough seconds for one slice, known before a run and the same on all ranks.
struct Guess {
  double coarse = 0;
  std::vector<double> fine{};  ///< By grade.
  int iterations = 0;          ///< Set by expected_pace().
};

/// The size of a run, and the seconds that its parts take.
struct Pace {
  int slices = 1;
  int iterations = 0;
  int width = 1;                      ///< Fine solves in a batch.
  double coarse_slice = 0;            ///< A coarse solve with its correction.
  std::vector<double> fine_batch{0};  ///< By grade. With an inner level, what that leaves out.
  double update = 0;                  ///< Testing one slice against the tolerance.
  double message = 0;                 ///< One state from rank to rank.
  std::shared_ptr<Pace> inner{};      ///< If the fine solver is parareal.
  std::optional<Guess> guess{};       ///< What the driver chooses its blocks by.

  [[nodiscard]] int grades() const { return static_cast<int>(fine_batch.size()); }
};

/// How the driver is run.
struct Deployment {
  int ranks = 1;
  Schedule schedule = Schedule::pipelined;
  int team_size = 1;
  bool pauses = false;          ///< For checkpoints.
  bool awaits_verdict = false;  ///< For a tolerance.
  bool stops_early = false;     ///< The tolerance is met before the last iteration allowed.
};

/// The pace that a guess implies for a run of at most so many iterations.
Pace expected_pace(int slices, int iterations, int grades, int width, double message,
                   std::optional<Guess> guess);

/// The driver's plan. Unless `block` is given, it is the size that the guess makes fastest: long
/// blocks need fewer messages and let sweeps overlap, and short ones spread a sweep over the ranks.
Plan plan_of(const Pace& pace, const Deployment& deployment, std::optional<int> block = {});

double predicted_wall(const Pace& pace, const Deployment& deployment);

/// One solve of an inner level by a crew of so many ranks, with the messages that start and end it.
double inner_wall(const Pace& inner, int crew);

struct Fastest {
  int ranks = 1;
  double wall = 0;
};

/// The number of ranks with the shortest wall time, without pauses. More ranks must gain 1%.
Fastest fastest_deployment(const Pace& pace, Deployment deployment);

}  // namespace apint
