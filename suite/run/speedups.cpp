#include "suite/run/speedups.hpp"

#include "libcore/timing.hpp"

namespace apint {

void set_speedups(PararealRun& entry, const SpeedupTerms& costs, const CostModel& model,
                  Deployment deployment) {
  entry.speedup_error = entry.error;
  entry.speedup_error_vs_fine = entry.history.back().error_vs_fine;
  Speedups& speedup = entry.speedup;
  speedup.paper_model = if_finite(paper_model(costs));
  speedup.measured_cost_model = if_finite(measured_cost_model(costs));
  speedup.pipelined_model = if_finite(pipelined_model(costs));
  if (entry.serial_fine && !entry.resumed) {
    speedup.measured = if_finite(*entry.serial_fine / *entry.wall);
    speedup.measured_with_setup = if_finite(*entry.serial_fine / (*entry.wall + *entry.setup));
  }

  const double predicted = predicted_wall(model, deployment);
  const Fastest fastest = fastest_deployment(model, deployment);
  entry.costs->message = model.message;
  entry.in_run = {if_finite(model.coarse_slice), model.fine_batch, model.width,
                  if_finite(model.update)};
  entry.fastest_ranks = fastest.ranks;
  entry.fastest_wall = if_finite(fastest.wall);
  entry.predicted_wall = if_finite(predicted);
  speedup.predicted = if_finite(costs.serial_time() / predicted);
  entry.prediction.emplace();
  for (int ranks = 2; ranks / 2 < costs.slices; ranks *= 2) {
    deployment.ranks = std::min(ranks, costs.slices);
    entry.prediction->push_back(
        {deployment.ranks, if_finite(costs.serial_time() / predicted_wall(model, deployment))});
  }
}

void set_net_speedups(PararealRun& entry) {
  if (!entry.best_serial) return;
  const auto value = [](Number number) { return number.value_or(NAN); };
  const double solve = value(entry.best_serial->seconds);
  const double whole = solve + value(entry.best_serial->setup);
  const double share = solve / value(entry.serial_fine);
  Speedups& speedup = entry.speedup;
  speedup.pipelined_vs_best_serial = if_finite(value(speedup.pipelined_model) * share);
  speedup.measured_vs_best_serial = if_finite(value(speedup.measured) * share);
  if (entry.repeats) {
    const Ratio net = ratio_of(entry.repeats->best_serial, entry.repeats->parareal);
    speedup.net = if_finite(net.median);
    entry.net_interval = net.interval;
  }
  speedup.net_model = if_finite(whole / (value(entry.fastest_wall) + value(entry.setup)));
  if (speedup.net_model) entry.net_model_ranks = entry.fastest_ranks;
}

}  // namespace apint
