#pragma once

#include "libcore/chunks.hpp"
#include "libcore/driver/history.hpp"
#include "libcore/driver/link.hpp"
#include "libcore/driver/schedule.hpp"
#include "libcore/driver/shared_solver.hpp"
#include "libcore/driver/update.hpp"

namespace apint {

/// The ranks of a run, and those with which this one shares its coarse and its fine solver.
struct RankGroups {
  const Comm& all;
  const Comm& coarse;
  const Comm& fine;
};

/// One rank's share of each operation of the schedule. A rank that has failed, or has heard of a
/// halt, skips the work and goes on passing messages, so that no other waits for ever.
class Worker final : public Executor {
 public:
  /// `width` is the largest batch of any rank. Makes no collective call.
  Worker(const RankGroups& groups, const Plan& plan, int width, ConstModes initial, Solvers solvers,
         const DriverOptions& options);
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;
  ~Worker() = default;

  /// Executes the schedule to its end, and returns the last iteration made.
  int run();
  /// Before another run.
  void start_from(const Crossing& origin);

  /// As SweepStatus::halt_iteration, as far as this rank knows.
  [[nodiscard]] int halt_iteration() const {
    return failure_ ? SweepStatus::failure : halt_iteration_;
  }
  [[nodiscard]] const FirstFailure& failure() const { return failure_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] Position& position() { return position_; }
  [[nodiscard]] History& history() { return history_; }
  /// In the order of a Block.
  [[nodiscard]] std::array<Trajectory*, 3> trajectories() {
    return {&starts_, &coarse_values_, &ends_};
  }
  [[nodiscard]] const Trajectory& solution() const { return ends_; }

 private:
  void solve_fine(const Round& round) override;
  void sweep(const Round& round) override;
  void announce_decision(int iteration) override;
  bool await_decision() override { return decision_.is_to_stop(); }
  bool synchronize(int iteration, bool iteration_ended) override;
  int rounds_until_pause() override { return chunks_.items(); }
  void pause(bool iteration_ended) override;
  void resume_sweep(int iteration, int slice) override;

  void solve_block(int k, const Block& block);
  void sweep_block(const Round& round, const Block& block);
  void receive_start(int k, int slice);
  double correct(int k, const Block& block);
  int test_tolerance(int k, const Block& block);
  void hand_on(const Round& round, const Block& block, double sweep_seconds);
  void measure(int k, const Block& block, int first_unmeasured);
  void report_progress(int k, int slice, bool sweeps);

  [[nodiscard]] bool is_halted(int iteration) const { return halt_iteration() <= iteration; }
  [[nodiscard]] Slices slices_of(int rank, const Round& round) const;
  Block block_of(Slices slices);
  [[nodiscard]] bool exceeds_tolerance(double update) const;

  RankGroups ranks_;
  Plan plan_;
  int width_;
  const DriverOptions& options_;
  SharedSolver coarse_, fine_;
  Update update_;
  Trajectory starts_, coarse_values_, ends_;
  State u_;  ///< The state that a sweep carries.
  Link link_;
  StopDecision decision_;
  History history_;
  Chunks chunks_;

  Position position_;
  int halt_iteration_ = SweepStatus::never;
  bool exceeds_tolerance_ = false;  ///< As in SweepStatus, after this rank's last block.
  FirstFailure failure_;
  double chunk_start_ = 0, block_seconds_ = 0, share_ = 0;
};

}  // namespace apint
