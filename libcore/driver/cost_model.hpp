#pragma once

/// The driver's wall time, found by executing its schedule with clocks in place of solvers.

#include <memory>
#include <optional>
#include <vector>

#include "libcore/driver/load.hpp"
#include "libcore/driver/schedule.hpp"

namespace apint {

/// Rough seconds for the mean slice, known before a run and the same on all ranks.
struct RoughCosts {
  double coarse = 0;
  std::vector<double> fine{};  ///< By grade.
  Loads loads{};
  int iterations = 0;  ///< Set by expected_cost_model().
};

/// The size of a run, and the mean seconds that its parts take.
struct CostModel {
  int slices = 1;
  int iterations = 0;
  int width = 1;                       ///< Fine solves in a batch.
  double coarse_slice = 0;             ///< A coarse solve with its correction.
  std::vector<double> fine_batch{0};   ///< By grade. With an inner level, what that leaves out.
  double update = 0;                   ///< Testing one slice against the tolerance.
  double message = 0;                  ///< One state from rank to rank.
  std::shared_ptr<CostModel> inner{};  ///< If the fine solver is parareal.
  std::optional<RoughCosts> rough{};   ///< What the driver chooses its blocks by.

  [[nodiscard]] int grades() const { return static_cast<int>(fine_batch.size()); }
  [[nodiscard]] Loads loads() const { return rough ? rough->loads : Loads(); }
};

/// How the driver is run.
struct Deployment {
  int ranks = 1;
  Schedule schedule = Schedule::pipelined;
  int coarse_group_size = 1;
  bool pauses = false;         ///< For checkpoints.
  bool has_tolerance = false;  ///< A small update may end the run.
  bool stops_early = false;    ///< The tolerance is met before the last iteration allowed.
};

/// The model that rough costs imply for a run of at most so many iterations.
CostModel expected_cost_model(int slices, int iterations, int grades, int width, double message,
                              std::optional<RoughCosts> rough);

/// The driver's plan. Unless `block` is given, it is the size that the rough costs make fastest:
/// long blocks need fewer messages and let sweeps overlap, and short ones spread a sweep over the
/// ranks.
Plan plan_of(const CostModel& model, const Deployment& deployment, std::optional<int> block = {});

double predicted_wall(const CostModel& model, const Deployment& deployment);

/// One solve of an inner level by so many ranks, with the messages that start and end it.
double inner_wall(const CostModel& inner, int group);

struct Fastest {
  int ranks = 1;
  double wall = 0;
};

/// The number of ranks with the shortest wall time, without pauses. More ranks must gain 1%.
Fastest fastest_deployment(const CostModel& model, Deployment deployment);

}  // namespace apint
