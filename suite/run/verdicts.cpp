#include "suite/run/verdicts.hpp"

#include <fmt/format.h>

#include "suite/io/result_file.hpp"

namespace apint {

void set_speedups(Json& entry, const CostModel& costs, Deployment deployment) {
  Json& speedup = entry["speedup"];
  Json& timing = entry["timing"];
  speedup["paper_model"] = json_number(paper_model(costs));
  speedup["measured_cost_model"] = json_number(measured_cost_model(costs));
  speedup["pipelined_model"] = json_number(pipelined_model(costs));
  const auto serial = number_at(timing, "serial_fine");
  if (serial && timing["resumed"] == false) {
    const double wall = timing["wall"].get<double>();
    speedup["measured"] = json_number(*serial / wall);
    speedup["measured_with_setup"] = json_number(*serial / (wall + timing["setup"].get<double>()));
  }

  const double predicted = predicted_wall(costs, deployment);
  timing["costs"]["message"] = costs.message;
  timing["predicted_wall"] = json_number(predicted);
  speedup["predicted"] = json_number(costs.serial_time() / predicted);
  timing["prediction"] = Json::array();
  for (int ranks = 2; ranks / 2 < costs.slices; ranks *= 2) {
    deployment.ranks = std::min(ranks, costs.slices);
    timing["prediction"].push_back(
        {{"ranks", deployment.ranks},
         {"speedup", json_number(costs.serial_time() / predicted_wall(costs, deployment))}});
  }
}

void warn_about_convergence(Json& entry, const RunSpec& run) {
  const Json& history = entry["history"];
  const int last = entry["iterations"].get<int>();
  const auto value = [&](int k, const char* key) {
    return k < 0 ? std::nullopt : number_at(history[k], key);
  };
  const auto warn = [&](const std::string& text) { entry["warnings"].push_back(text); };
  if (last == run.slices) return;  // It is the fine solution.

  const auto update = value(last, "update");
  const auto error = value(last, "error_vs_fine");
  if (entry["status"] == "not_converged") {
    warn(fmt::format("not converged: the tolerance is {:g}, and {}", *run.tolerance,
                     update ? fmt::format("the update is {:.2e} in iteration {}", *update, last)
                            : "no update was measured"));
  } else if (run.tolerance && error && *error > *run.tolerance && *error > 1e-13) {
    warn(fmt::format(
        "the update met the tolerance of {:g} in iteration {}, but the error against the fine "
        "solution is {:.2e}: the coarse solver corrects too little for the update to measure the "
        "error",
        *run.tolerance, last, *error));
  } else if (const auto before = value(last - 1, "update");
             run.tolerance && !error && update > 1e-13 && !(before && *update <= *before / 2)) {
    warn(
        fmt::format("the update met the tolerance in iteration {} without having been seen to "
                    "shrink quickly, so "
                    "the error may be much larger; check with \"serial_fine\": true",
                    last));
  }
  const char* key = error ? "error_vs_fine" : "update";
  const int first = error ? 0 : 1;
  if (last > first && value(last, key) > 1e-10 && value(last, key) >= value(first, key)) {
    warn(
        fmt::format("iterating does not help: {} went from {:.2e} to {:.2e}, so the speedups are "
                    "those of a wrong answer",
                    key, value(first, key).value_or(HUGE_VAL), *value(last, key)));
  }
}

}  // namespace apint
