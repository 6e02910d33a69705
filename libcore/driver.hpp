#pragma once

/// The words of the driver:
///
/// - A *crossing* is one solve of a state from the start of a slice to its end.
/// - A *batch* is the fine solves that a rank makes at once, one in each vector lane. The most that
///   it can hold is the *width*.
/// - A *block* is neighbouring slices on one rank. Blocks are dealt to the ranks in turn, and a
///   *round* is one block on each rank.
/// - The fine solver may get more accurate from iteration to iteration. Each accuracy is a *grade*;
///   classical parareal has one.
/// - A slice is *open* until an iteration has made it exact, and then *settled*.
/// - The *update* is the distance between two iterates, which a tolerance tests.

#include <array>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "apint/parareal.hpp"
#include "libcore/comm.hpp"
#include "libcore/driver/slices.hpp"
#include "libcore/hooks.hpp"
#include "libcore/slice_solver.hpp"
#include "libcore/speedup.hpp"
#include "libcore/trajectory.hpp"
#include "libcore/work.hpp"

namespace apint {

/// Errors of one state: against the serial fine solution, and against the reference.
using ErrorPair = std::array<double, 2>;

/// One iteration, over all slices. Infinity stands for a value that is not finite.
struct IterationLog {
  double update = 0;
  ErrorPair errors{};
  /// Of the slice that this iteration made exact. They count for all later iterations too.
  ErrorPair settled_errors{};
  int diverged_slice = std::numeric_limits<int>::max();
  Work coarse{}, fine{};

  [[nodiscard]] bool diverged() const { return diverged_slice != std::numeric_limits<int>::max(); }
};

/// Seconds. Pauses and error measurement are not part of the wall time. `coarse` is the time of
/// the sweeps, with their corrections.
struct DriverTimes {
  double wall = 0, coarse = 0, fine = 0, measurement = 0;
};

/// Where a run stands at a pause. With the trajectories, this is all that it needs to go on.
struct DriverState {
  int iteration = 0;
  bool fine_done = false;  ///< Bulk schedule: this iteration's fine solves are all made.
  int slice = 0;           ///< The next of this phase.
  std::vector<IterationLog> log{};
  DriverTimes times{};
};

/// Whether a run of this size can pause where `state` says.
bool is_within(const DriverState& state, int slices, int iterations, int grades);

/// The solvers of a run, and how the ranks share them.
struct Solvers {
  SliceSolver coarse{}, fine{};
  double slice_length = 1;
  /// The coarse solver is called together by the ranks of
  /// `Comm::consecutive_groups(coarse_group_size)`.
  int coarse_group_size = 1;
  /// Set if the fine solver is parareal itself. It is called together by the ranks of
  /// `Comm::interleaved_groups(slices)`, and this gives the costs of its solves so far, on those
  /// ranks.
  std::function<CostModel()> inner_cost_model{};
  /// Without it a block is as many slices as the fine solver takes at once.
  std::optional<RoughCosts> rough{};
};

struct DriverOptions : PararealOptions {
  /// In place of `distance`, if set. It also gets the iterate at the start of the slice, which is
  /// empty where that is exact and no longer kept.
  std::function<double(ConstModes start, ConstModes old_end, ConstModes end)> update{};
  /// Called on a slice's rank with each new value at its end.
  std::function<ErrorPair(int slice, ConstModes u)> measure{};
  /// What `measure` reads. During the run these are dealt to the ranks as the driver's slices are.
  std::vector<Trajectory*> compared_with{};
  Hooks hooks{};
  /// If set, the hooks get a pause at the end of each iteration but the last, and about this often
  /// in between. Iterations then no longer overlap.
  std::optional<double> pause_seconds{};
  /// So many neighbouring slices go to one rank. By default plan_of() chooses.
  std::optional<int> block{};
};

struct DriverResult : PararealResult {
  std::vector<IterationLog> log{};  ///< For iterations 0 … `iterations`.
  Work last_grade{};                ///< The fine solves that were made with the last grade.
  DriverTimes times{};
  CostModel cost_model{};
  Deployment deployment{};
};

/// For the formulas of a run whose serial fine solver takes `steps` steps in a slice.
SpeedupTerms speedup_terms(const DriverResult& result, double steps, double fine_step,
                           double coarse_slice);

class Worker;

/// Parareal over MPI, blind to the physics. Its parts are in driver/: the formula in update.cpp,
/// the order of the work in schedule.cpp. All members are collective, and so are their failures.
class Driver {
 public:
  Driver(const Comm& comm, ConstModes initial, Solvers solvers, DriverOptions options);
  Driver(const Driver&) = delete;
  Driver& operator=(const Driver&) = delete;
  ~Driver();

  DriverResult run();

  /// Parareal as a solver, in place of run(), any number of times: takes a state across all slices,
  /// which together make up slice number `crossing.slice`. Divergence leaves NaN.
  void cross(const Crossing& crossing);

  /// During a pause.
  [[nodiscard]] DriverState state() const;
  /// Before run(), together with filling the trajectories.
  void resume(DriverState state);
  [[nodiscard]] std::array<Trajectory*, 3> trajectories();

  /// After run(): the last iterate at the end of each slice.
  [[nodiscard]] const Trajectory& solution() const;
  /// The mean costs of the solves so far.
  [[nodiscard]] CostModel cost_model() const;

 private:
  void share_final_state(Modes u) const;
  void send_solution_to_hooks() const;

  const Comm& comm_;
  Comm polling_, coarse_group_, fine_group_;
  std::size_t modes_;
  DriverOptions options_;
  std::function<CostModel()> inner_cost_model_;
  CostModel expected_;
  Deployment deployment_;
  std::unique_ptr<Worker> worker_;
};

}  // namespace apint
