#include "libcore/driver/shared_solver.hpp"

#include <utility>

namespace apint {

SharedSolver::SharedSolver(SliceSolver solver, const Comm& ranks, std::size_t modes)
    : solver_(std::move(solver)), ranks_(ranks), u_(ranks.size() > 1 ? modes : 0) {}

SliceSolver SharedSolver::as_leader() {
  SliceSolver leader = solver_;
  if (ranks_.size() == 1) return leader;
  leader.advance = [this](std::span<const Crossing> batch, int iteration) {
    for (const Crossing& crossing : batch) {
      Order order{false, iteration, crossing.slice, crossing.time};
      share(order, crossing.u, ranks_.rank());
      solver_.advance({&crossing, 1}, iteration);
    }
  };
  return leader;
}

void SharedSolver::dismiss() {
  Order order;
  share(order, {}, ranks_.rank());
}

double SharedSolver::assist(int leader, FirstFailure& failure) {
  double seconds = 0;
  Order order;
  for (share(order, u_, leader); !order.is_dismissal; share(order, u_, leader)) {
    const Crossing crossing{u_, order.slice, order.time};
    const double start = now();
    failure.attempt_anyway([&] { solver_.advance({&crossing, 1}, order.iteration); });
    seconds += now() - start;
  }
  return seconds;
}

void SharedSolver::share(Order& order, Modes u, int leader) const {
  ranks_.broadcast(std::as_writable_bytes(std::span(&order, 1)), leader);
  if (!order.is_dismissal) ranks_.broadcast(std::as_writable_bytes(u), leader);
}

}  // namespace apint
