#pragma once

#include "libcore/comm.hpp"
#include "libcore/slice_solver.hpp"

namespace apint {

/// A solver that several ranks must call together. The owner of a slice leads: it calls
/// `as_leader()` as often as it likes and then `dismiss()`, while the others `assist()`.
class SharedSolver {
 public:
  SharedSolver(SliceSolver solver, const Comm& ranks, std::size_t modes);

  /// Valid while this object stays where it is.
  [[nodiscard]] SliceSolver as_leader();
  void dismiss();
  /// Makes the same calls as the rank `leader` among the solver's ranks. Returns their seconds.
  double assist(int leader, FirstFailure& failure);

  [[nodiscard]] const SliceSolver& solver() const { return solver_; }

 private:
  struct Order {
    bool is_dismissal = true;
    int iteration = 0, slice = 0;
    double time = 0;
  };

  void share(Order& order, Modes u, int leader) const;

  SliceSolver solver_;
  const Comm& ranks_;
  State u_;
};

}  // namespace apint
