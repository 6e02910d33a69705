#include "suite/tune/tune.hpp"

#include <fmt/format.h>

#include "libcore/errors.hpp"
#include "libcore/speedup.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/descriptor/named.hpp"
#include "suite/io/result_file.hpp"
#include "suite/io/text.hpp"
#include "suite/run/experiment.hpp"

namespace apint {
namespace {

std::size_t run_to_tune(const Descriptor& descriptor, const std::string& name) {
  const auto& runs = descriptor.runs;
  const auto found = std::find_if(runs.begin(), runs.end(), [&](const RunSpec& run) {
    return name.empty() ? run.coarse.has_value() : run.name == name;
  });
  if (found != runs.end()) return found - runs.begin();
  if (name.empty()) return 0;
  throw InputError(fmt::format("--run: no run is named \"{}\"{}", printable(name),
                               suggestion(name, names_of(runs))));
}

Json solver_json(const SolverSpec& solver) {
  Json json = {{"method", solver.method.name}, {"step", solver.step}};
  if (const auto& averaging = solver.averaging) {
    const bool has_triads = averaging->evaluation == Evaluation::triads;
    json["averaging"] = {{"window", averaging->window},
                         {"samples", averaging->samples},
                         {"evaluation", has_triads ? "triads" : "quadrature"}};
    if (has_triads) json["averaging"]["cutoff"] = averaging->cutoff;
  }
  return json;
}

Json tuned_descriptor(const Descriptor& descriptor, std::size_t position,
                      const TunedChoice& choice) {
  const RunSpec& run = descriptor.runs[position];
  const Json& source = descriptor.resolved["runs"][position];
  const Json tuned = {
      {"name", run.name},
      {"type", "parareal"},
      {"slices", choice.slices},
      {"slice_length",
       choice.slices == run.slices ? run.slice_length : run.duration() / choice.slices},
      {"iterations", choice.iterations},
      {"schedule", "pipelined"},
      {"coarse", solver_json(choice.coarse)},
      {"fine", source[run.coarse ? "fine" : "solver"]}};
  return {{"schema", schema_version},
          {"name", descriptor.name + "-tuned"},
          {"problem", source.value("problem", descriptor.resolved["problem"])},
          {"reference", descriptor.reference},
          {"serial_fine", descriptor.serial_fine},
          {"best_serial", descriptor.best_serial},
          {"runs", Json::array({tuned})}};
}

/// The entry of the descriptor's one run, with its serial fine solve.
PararealRun run_once(Json json, const Registry& registry, const Progress& progress) {
  json["serial_fine"] = true;
  const Descriptor descriptor = descriptor_from(std::move(json), registry);
  Experiment experiment(descriptor, registry, Comm::alone(), {.callbacks = progress.callbacks()});
  experiment.run();
  return std::get<PararealRun>(experiment.result().runs[0]);
}

std::string describe_choice(const Json& run) {
  const Json& coarse = run["coarse"];
  std::string text = fmt::format(
      "{} slices of {:g}, {} iteration(s), coarse solver {} with step {:g}",
      run["slices"].get<int>(), run["slice_length"].get<double>(), run["iterations"].get<int>(),
      text_at(coarse, "method"), coarse["step"].get<double>());
  if (const auto window = number_at(coarse, "averaging.window")) {
    text += fmt::format(", window {:g}, {} samples", *window,
                        at(coarse, "averaging.samples").get<std::int64_t>());
  }
  if (const auto cutoff = number_at(coarse, "averaging.cutoff"))
    text += fmt::format(", cutoff {:g}", *cutoff);
  return text;
}

}  // namespace

Tuned tune(const Descriptor& descriptor, const std::string& run_name, const Registry& registry,
           const TuningGoal& goal, Progress& progress) {
  const std::size_t position = run_to_tune(descriptor, run_name);
  const RunSpec& run = descriptor.runs[position];
  Instance instance(*run.problem);
  const auto found = search_parameters(instance, run, registry, goal, progress);
  // A sweep of the fine solver is the serial solve, which meets any goal.
  const TunedChoice choice = found.value_or(TunedChoice{run.slices, run.fine, 0});
  Tuned tuned{tuned_descriptor(descriptor, position, choice), {}};
  if (Json& only = tuned.descriptor["runs"][0]; !found) only["coarse"] = only["fine"];

  const PararealRun entry = run_once(tuned.descriptor, registry, progress);
  const auto error = entry.history.back().error_vs_fine;
  if (!error || *error > goal.error) {
    throw std::runtime_error(
        error ? fmt::format("the choice failed its check, with an error of {:.2e}", *error)
              : "the fine solver diverges on this interval, so there is nothing to tune");
  }
  const CostMedians medians = entry.costs.value();
  const CostModel costs{.slices = choice.slices,
                        .steps = entry.fine.steps_per_slice.value_or(NAN),
                        .iterations = entry.iterations.value(),
                        .fine_step = medians.fine_step.value_or(NAN),
                        .coarse_slice = medians.coarse_slice.value_or(NAN),
                        .message = medians.message.value_or(NAN)};
  const BestSerial best = entry.best_serial.value_or(BestSerial());
  const double speedup =
      found ? costs.serial_time() / predicted_wall(costs, {.ranks = goal.ranks}) : 1;
  const double vs_best = speedup * best.seconds.value_or(NAN) / entry.serial_fine.value_or(NAN);
  const bool serial_wins = costs.iterations == 0 || speedup <= 1 || vs_best <= 1;
  tuned.descriptor["tuning"] = {{"ranks", goal.ranks},
                                {"error_goal", goal.error},
                                {"error", *error},
                                {"predicted_speedup", json_number(speedup)},
                                {"predicted_vs_best_serial", json_number(vs_best)},
                                {"serial_is_faster", serial_wins}};

  std::string& text = tuned.summary;
  text = describe_choice(tuned.descriptor["runs"][0]) + '\n';
  text += fmt::format(
      "error against the fine solution, over the whole interval: {:.2e} (goal {:.2e})\n", *error,
      goal.error);
  text += fmt::format(
      "predicted speedup on {} rank(s), modelled from measured costs: {:.3g} over the serial fine "
      "solver",
      goal.ranks, speedup);
  if (std::isfinite(vs_best)) {
    text += fmt::format(", {:.3g} over the fastest serial method as accurate ({})", vs_best,
                        best.method);
  }
  text += '\n';
  if (!found) {
    text +=
        "A serial run would be faster: no parareal run was found that meets the goal, so this is "
        "the fine solver alone.\n";
  } else if (costs.iterations == 0) {
    text +=
        "A serial run would be faster than iterating: this coarse solver meets the goal alone, on "
        "one rank.\n";
  } else if (serial_wins) {
    text += "A serial run would be faster than this.\n";
  }
  return tuned;
}

}  // namespace apint
