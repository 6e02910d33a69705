#pragma once

#include "apint/parareal.hpp"
#include "libcore/driver/slices.hpp"

namespace apint {

/// All that decides the order of the work.
struct Plan {
  int slices = 1;
  int iterations = 0;  ///< The most.
  int grades = 1;
  int ranks = 1;
  int block = 1;  ///< So many neighbouring slices are on one rank.
  Schedule schedule = Schedule::pipelined;
  bool pauses = false;         ///< For checkpoints.
  bool has_tolerance = false;  ///< A small update may end the run.

  [[nodiscard]] int first_slice(int iteration) const { return first_open_slice(iteration, grades); }
  /// Whether an iteration can start before the last one has ended.
  [[nodiscard]] bool overlaps() const {
    return schedule == Schedule::pipelined && !pauses && iterations > 0;
  }
  /// Whether a small update in this iteration ends the run.
  [[nodiscard]] bool tests_tolerance(int iteration) const {
    return has_tolerance && iteration >= grades;
  }
};

/// The next work to be done, when the ranks synchronize.
struct Position {
  int iteration = 0;
  bool fine_done = false;  ///< Bulk schedule: this iteration's fine solves are all made.
  int slice = 0;
};

/// Consecutive slices, in at most one block for each rank.
struct Round {
  int iteration = 0;
  Slices slices{};
  /// Whether another round takes up its sweep before the ranks synchronize.
  bool hands_on = false;
  /// About so many rounds follow until then.
  double following = 0;
};

/// The operations that a schedule is made of. A Worker does one rank's share of each, and the cost
/// model advances the clocks of all ranks.
class Executor {
 public:
  /// The fine solves of a round.
  virtual void solve_fine(const Round& round) = 0;
  /// Its coarse solves and corrections, from block to block.
  virtual void sweep(const Round& round) = 0;

  /// The owner of the last slice tells the others whether this iteration ends the run.
  virtual void announce_decision(int iteration) = 0;
  /// Waits for that. True if it does.
  virtual bool await_decision() = 0;

  /// All ranks wait for each other, within an iteration or at its end. False ends the run.
  virtual bool synchronize(int iteration, bool iteration_ended) = 0;
  /// How many rounds to execute before the next pause.
  virtual int rounds_until_pause() = 0;
  /// After synchronize().
  virtual void pause(bool iteration_ended) = 0;
  /// After a pause, hands a sweep on to this slice from the end of the one before.
  virtual void resume_sweep(int iteration, int slice) = 0;

 protected:
  Executor() = default;
  Executor(const Executor&) = default;
  Executor& operator=(const Executor&) = default;
  ~Executor() = default;
};

/// Executes a run from `at`, which is current at each pause. Returns the last iteration made.
int execute(const Plan& plan, Position& at, Executor& executor);

}  // namespace apint
