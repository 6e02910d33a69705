#pragma once

#include <vector>

#include "libcore/driver.hpp"

namespace apint {

/// What one rank measures of a run: updates, errors, work and time.
class History {
 public:
  History(const DriverOptions& options, int grades)
      : options_(options), grades_(grades), fine_(grades) {}

  /// Goes on from the sums of an earlier run. Only one rank may take its log.
  void resume(std::vector<IterationLog> log, DriverTimes times);

  void add_setup(double seconds) { times_.wall += seconds; }
  /// The wall time also runs between these two.
  void start_clock() { clock_start_ = now(); }
  void stop_clock() { times_.wall += now() - clock_start_; }

  /// Solves that this rank has led, and their time.
  void add_sweep(int iteration, int solves, double seconds);
  void add_batch(int iteration, int solves, double seconds);
  /// Coarse solves that it has shared and another rank has led.
  void add_assistance(double seconds) { times_.coarse += seconds; }
  /// Updates that a sweep has waited for.
  void add_updates(int count, double seconds) { updates_.add(count, seconds); }
  /// Measurements that nothing depends on.
  void add_measurement(double seconds) { times_.measurement += seconds; }

  /// Each takes a new value at the end of a slice.
  void measure_update(int iteration, ConstModes start, ConstModes old_end, ConstModes u);
  void measure_errors(int iteration, int slice, ConstModes u);

  IterationLog& log(int iteration);

  // The rest are collective, and cover all ranks.
  [[nodiscard]] std::vector<IterationLog> all_logs(const Comm& comm, int last_iteration) const;
  [[nodiscard]] DriverTimes all_times(const Comm& comm) const;
  /// Costs that were not met in this process keep their ratio in `expected` to those that were.
  [[nodiscard]] CostModel cost_model(const Comm& comm, CostModel expected) const;

 private:
  struct Tally {
    double count = 0, seconds = 0;

    void add(int more, double took) {
      count += more;
      seconds += took;
    }
  };

  const DriverOptions& options_;
  int grades_;
  std::vector<IterationLog> log_;
  DriverTimes times_;
  double clock_start_ = 0;
  Tally coarse_, updates_;
  std::vector<Tally> fine_;  ///< Of batches, by grade.
};

/// Adds to `work` the evaluations that a solver makes while this lives.
class WorkCounter {
 public:
  WorkCounter(const SliceSolver& solver, Work& work)
      : counted_(solver.counted), before_(read()), work_(work) {}
  WorkCounter(const WorkCounter&) = delete;
  WorkCounter& operator=(const WorkCounter&) = delete;
  ~WorkCounter() {
    work_ += {0, read().nonlinear - before_.nonlinear, read().averaged - before_.averaged};
  }

 private:
  [[nodiscard]] Evaluations read() const { return counted_ != nullptr ? *counted_ : Evaluations{}; }

  const Evaluations* counted_;
  Evaluations before_;
  Work& work_;
};

}  // namespace apint
