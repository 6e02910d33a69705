#include "suite/run/verdicts.hpp"

#include <fmt/format.h>

namespace apint {

void set_speedups(PararealRun& entry, const CostModel& costs, Deployment deployment) {
  Speedups& speedup = entry.speedup;
  speedup.paper_model = if_finite(paper_model(costs));
  speedup.measured_cost_model = if_finite(measured_cost_model(costs));
  speedup.pipelined_model = if_finite(pipelined_model(costs));
  if (entry.serial_fine && !entry.resumed) {
    speedup.measured = if_finite(*entry.serial_fine / *entry.wall);
    speedup.measured_with_setup = if_finite(*entry.serial_fine / (*entry.wall + *entry.setup));
  }

  const double predicted = predicted_wall(costs, deployment);
  entry.costs->message = costs.message;
  entry.predicted_wall = if_finite(predicted);
  speedup.predicted = if_finite(costs.serial_time() / predicted);
  entry.prediction.emplace();
  for (int ranks = 2; ranks / 2 < costs.slices; ranks *= 2) {
    deployment.ranks = std::min(ranks, costs.slices);
    entry.prediction->push_back(
        {deployment.ranks, if_finite(costs.serial_time() / predicted_wall(costs, deployment))});
  }
}

void warn_about_convergence(PararealRun& entry, const RunSpec& run) {
  const std::vector<Iterate>& history = entry.history;
  const int last = entry.iterations.value();
  const auto warn = [&](const std::string& text) { entry.warnings.push_back(text); };
  if (last == run.slices) return;  // It is the fine solution.

  const Number update = history.back().update;
  const Number error = history.back().error_vs_fine;
  if (entry.status == Status::not_converged) {
    warn(fmt::format("not converged: the tolerance is {:g}, and {}", *run.tolerance,
                     update ? fmt::format("the update is {:.2e} in iteration {}", *update, last)
                            : "no update was measured"));
  } else if (run.tolerance && error && *error > *run.tolerance && *error > 1e-13) {
    warn(fmt::format(
        "the update met the tolerance of {:g} in iteration {}, but the error against the fine "
        "solution is {:.2e}: the coarse solver corrects too little for the update to measure the "
        "error",
        *run.tolerance, last, *error));
  } else if (const Number before = last > 0 ? history[last - 1].update : Number();
             run.tolerance && !error && update > 1e-13 && !(before && *update <= *before / 2)) {
    warn(
        fmt::format("the update met the tolerance in iteration {} without having been seen to "
                    "shrink quickly, so "
                    "the error may be much larger; check with \"serial_fine\": true",
                    last));
  }
  if (last <= (error ? 0 : 1)) return;
  const Number from = error ? history[0].error_vs_fine : history[1].update;
  if (const Number to = error ? error : update; to > 1e-10 && to >= from) {
    warn(
        fmt::format("iterating does not help: {} went from {:.2e} to {:.2e}, so the speedups are "
                    "those of a wrong answer",
                    error ? "error_vs_fine" : "update", from.value_or(HUGE_VAL), *to));
  }
}

}  // namespace apint
