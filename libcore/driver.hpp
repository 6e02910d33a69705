#pragma once

#include <array>
#include <functional>
#include <limits>
#include <vector>

#include "apint/parareal.hpp"
#include "libcore/comm.hpp"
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

/// Seconds. Pauses and error measurement are not part of the wall time.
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

struct DriverOptions : PararealOptions {
  /// So many consecutive ranks call the coarse solver together, for each slice of any of them.
  int team_size = 1;
  const Evaluations* coarse_evaluations = nullptr;
  const Evaluations* fine_evaluations = nullptr;
  /// Called on a slice's rank with each new value at its end.
  std::function<ErrorPair(int slice, ConstModes u)> measure{};
  /// Called on each rank between its solves, with the share of the run that lies behind it.
  std::function<void(double share)> tick{};
  /// If set, all ranks call it at the end of each iteration but the last, and every
  /// `pause_seconds` or so. Iterations then no longer overlap.
  std::function<void(bool iteration_ended)> pause{};
  double pause_seconds = 0.25;
};

struct DriverResult : PararealResult {
  std::vector<IterationLog> log{};  ///< For iterations 0 … `iterations`.
  DriverTimes times{};
};

/// Parareal over MPI, blind to the physics. docs/architecture.md describes the schedules.
/// All members are collective, and so are their failures.
class Driver {
 public:
  Driver(const Comm& comm, ConstModes initial, Propagator coarse, Propagator fine,
         DriverOptions options);

  DriverResult run();

  /// During a pause.
  [[nodiscard]] DriverState state() const;
  /// Before run(), together with filling the trajectories.
  void resume(DriverState state);
  [[nodiscard]] std::array<Trajectory*, 3> trajectories() { return {&*start_, &*coarse_, &*end_}; }

  /// After run(): the last iterate at the end of each slice.
  [[nodiscard]] const Trajectory& solution() const { return *end_; }

 private:
  /// What a pass does for each slice, in this order.
  struct Pass {
    int iteration;
    bool first_guess, fine, sweep;
  };

  int run_overlapped();
  int run_in_step();
  void run_phase(Pass pass);
  void run_slices(Pass pass, int first, int last);
  bool verdict_is_stop(int iteration);
  void solve_fine(int iteration, int slice);
  void correct(int iteration, int slice, int last);
  void receive_start(int iteration, int slice);
  void pass_on(int iteration, int slice);
  void measure(int iteration, int slice, ConstModes u);
  void pause(bool iteration_ended);
  IterationLog& log_of(int iteration);
  [[nodiscard]] bool exceeds_tolerance(double update) const;
  [[nodiscard]] int halt() const;

  const Comm& comm_;
  Comm team_;
  State initial_;
  Propagator coarse_solver_, fine_solver_;
  DriverOptions options_;
  int last_iteration_;

  /// For each slice: U_n, which its fine solve turns into F(U_n); G(U_n); and U_(n+1).
  std::optional<Trajectory> start_, coarse_, end_;
  /// Messages are a state and one more number: halt() and whether the tolerance is exceeded.
  State inbox_;
  std::array<State, 2> outbox_;  ///< By the parity of the iteration: two can be under way.
  std::array<Request, 2> sending_;
  std::array<bool, 2> exceeded_{};
  Complex verdict_;
  std::vector<Request> verdicts_;

  DriverState own_;  ///< Its log and times cover this rank's work only.
  double clock_start_ = 0;
  int solved_ahead_ = -1;  ///< A slice whose fine solve was made before the verdict came.
  int diverged_at_ = std::numeric_limits<int>::max();  ///< −1 once another rank has failed.
  /// The last halt() that came from the rank before, and that went to the next. From that
  /// iteration on, both ends of the link know that no message follows.
  int halt_heard_ = std::numeric_limits<int>::max(), halt_told_ = halt_heard_;
  FirstFailure failure_;
};

}  // namespace apint
