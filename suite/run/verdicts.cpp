#include "suite/run/verdicts.hpp"

#include <fmt/format.h>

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
  if (!entry.resumed) speedup.net = if_finite(whole / (value(entry.wall) + value(entry.setup)));
  speedup.net_model = if_finite(whole / (value(entry.fastest_wall) + value(entry.setup)));
  if (speedup.net_model) entry.net_model_ranks = entry.fastest_ranks;
}

void warn_about_wrong_answer(PararealRun& entry, int exact_after) {
  constexpr double wrong = 0.05;
  const Iterate& last = entry.history.back();
  const Number update = last.iteration == exact_after ? 0 : last.update;
  // The best measure that there is.
  for (const auto& [size, what] :
       {std::pair(entry.error_below_reference_accuracy ? Number() : entry.error, "the error"),
        std::pair(last.error_vs_fine, "the error against the fine solution"),
        std::pair(update, "no error was measured, and the last update")}) {
    if (!size) continue;
    if (*size > wrong) {
      entry.warnings.push_back(
          fmt::format("{} is {:.2g}, so the speedups are those of a wrong answer", what, *size));
    }
    return;
  }
  entry.warnings.emplace_back(
      "neither an error nor an update was measured, so the speedups may be those of a wrong "
      "answer");
}

void warn_about_convergence(PararealRun& entry, const RunSpec& run, int exact_after) {
  const std::vector<Iterate>& history = entry.history;
  const int last = entry.iterations.value();
  const auto warn = [&](const std::string& text) { entry.warnings.push_back(text); };
  if (last == exact_after) return;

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
