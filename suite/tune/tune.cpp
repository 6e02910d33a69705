#include "suite/tune/tune.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/descriptor/named.hpp"
#include "suite/descriptor/run_keys.hpp"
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

/// As a descriptor gives it. In a formula `slice_length` keeps the value that it had.
Json step_json(const StepSize& step, double slice_length) {
  if (!step.varies()) return step.at(0);
  const std::string name = "slice_length";
  std::string text = step.formula();
  for (std::size_t at = text.find(name); at != std::string::npos; at = text.find(name, at))
    text.replace(at, name.size(), fmt::format("{}", slice_length));
  return text;
}

/// The steps of all grades, or for an adaptive method their tolerances.
Json grades_of(const SolverSpec& fine, double slice_length) {
  Json values = Json::array();
  for (const Grade& grade : fine.grades())
    values.push_back(fine.method.adaptive ? Json(grade.tolerance)
                                          : step_json(grade.step, slice_length));
  return values;
}

/// The run's innermost fine solver as it was written, with the grades of `fine`.
Json fine_json(const Json& run, const SolverSpec& fine) {
  const Json* given = &run;
  double length = run.at("slice_length");
  while (given->contains("fine") || given->contains("solver")) {
    if (given != &run) length /= given->at("slices").get<double>();
    given = &given->at(given->contains("fine") ? "fine" : "solver");
  }
  Json json = *given;
  json["step"] = step_json(fine.step, length);
  const Json grades = grades_of(fine, length);
  json[fine.method.adaptive ? "tolerance" : "step"] = grades.size() > 1 ? grades : grades[0];
  return json;
}

Json tuned_descriptor(const Descriptor& descriptor, std::size_t position, const TunedChoice& choice,
                      const TuningGoal& goal) {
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
      {"lanes", choice.fine.lanes},
      {"coarse", solver_json(choice.coarse)},
      {"fine", fine_json(source, choice.fine)}};
  return {{"schema", schema_version},
          {"name", descriptor.name + "-tuned"},
          {"problem", source.value("problem", descriptor.resolved["problem"])},
          {"reference",
           descriptor.reference ? descriptor.resolved["reference"] : Json(goal.against_reference)},
          {"serial_fine", descriptor.serial_fine},
          {"best_serial", descriptor.best_serial},
          {"runs", Json::array({tuned})}};
}

/// The entry of the descriptor's one run, with its serial fine solve.
PararealRun run_once(Json json, const FullRegistry& registry, const Progress& progress) {
  json["serial_fine"] = true;
  json["repeats"] = 1;  // It is run for its errors.
  const Descriptor descriptor = descriptor_from(std::move(json), registry);
  PararealRun entry;
  run_descriptors({&descriptor, 1}, registry, Comm::alone(), {.callbacks = progress.callbacks()},
                  [&](std::size_t, const Result& result, bool is_complete) {
                    if (is_complete) entry = std::get<PararealRun>(result.runs[0]);
                  });
  return entry;
}

std::string describe_choice(const TunedChoice& choice, double duration) {
  std::string text =
      fmt::format("{} slices of {:g}, {} iteration(s)\ncoarse solver {} with step {:g}",
                  choice.slices, duration / choice.slices, choice.iterations,
                  choice.coarse.method.name, choice.coarse.step.at(0));
  if (const auto& averaging = choice.coarse.averaging) {
    text += fmt::format(", window {:g}, {} samples", averaging->window, averaging->samples);
    if (averaging->evaluation == Evaluation::triads)
      text += fmt::format(", cutoff {:g}", averaging->cutoff);
  }
  const SolverSpec& fine = choice.fine;
  std::vector<std::string> grades;
  for (const Grade& grade : fine.grades()) {
    const double value = fine.method.adaptive ? grade.tolerance : grade.step.at(0);
    grades.push_back(grade.step.varies() && !fine.method.adaptive ? grade.step.formula()
                                                                  : fmt::format("{:g}", value));
  }
  return text + fmt::format("\nfine solver {} with {}{} {}{}\n", fine.method.name,
                            fine.method.adaptive ? "tolerance" : "step",
                            fine.earlier.empty() ? "" : "s", fmt::join(grades, ", "),
                            fine.lanes ? ", in lanes" : "");
}

/// The error of the run that checks a choice. Throws unless it meets the goal.
double checked_error(const PararealRun& entry, const TuningGoal& goal, bool was_found) {
  const Number error = goal.against_reference ? entry.error : entry.history.back().error_vs_fine;
  if (!error) {
    throw std::runtime_error(
        fmt::format("the {} diverges on this interval, so there is nothing to tune",
                    goal.against_reference ? "fine solver or the reference" : "fine solver"));
  }
  if (*error <= goal.error) return *error;
  throw std::runtime_error(
      was_found ? fmt::format("the choice failed its check, with an error of {:.2e}", *error)
                : fmt::format("nothing was found that meets the goal, and the fine solver alone "
                              "has an error of {:.2e}; allow a larger --error or more --seconds",
                              *error));
}

}  // namespace

Tuned tune(const Descriptor& descriptor, const std::string& run_name, const FullRegistry& registry,
           const TuningGoal& goal, Progress& progress) {
  const std::size_t position = run_to_tune(descriptor, run_name);
  const RunSpec& given = descriptor.runs[position];
  const InitialValueProblem ivp(*given.problem, {&given, 1});
  const RunSpec run = ivp.with_steps_for_pulses(given);
  const TunedChoice choice = search_parameters(ivp, run, registry, goal, progress);
  Tuned tuned{tuned_descriptor(descriptor, position, choice, goal), {}};
  if (Json& only = tuned.descriptor["runs"][0]; choice.is_fine_alone) only["coarse"] = only["fine"];

  const PararealRun entry = run_once(tuned.descriptor, registry, progress);
  const double error = checked_error(entry, goal, !choice.is_fine_alone);
  const BestSerial best = entry.best_serial.value_or(BestSerial());
  const double net = choice.speedup * (best.seconds.value_or(NAN) + best.setup.value_or(0)) /
                     entry.serial_fine.value_or(NAN);
  const bool serial_wins = choice.iterations == 0 || choice.speedup <= 1 || net <= 1;
  tuned.descriptor["tuning"] = {{"ranks", goal.ranks},
                                {"against", goal.against_reference ? "reference" : "fine"},
                                {"error_goal", goal.error},
                                {"error", error},
                                {"predicted_speedup", json_number(choice.speedup)},
                                {"predicted_vs_best_serial", json_number(net)},
                                {"serial_is_faster", serial_wins}};

  std::string& text = tuned.summary;
  text = describe_choice(choice, run.duration());
  text += fmt::format("error against the {}, over the whole interval: {:.2e} (goal {:.2e})\n",
                      goal.against_reference ? "reference" : "fine solution", error, goal.error);
  if (!goal.against_reference && entry.error) {
    text += fmt::format("error against the reference: {:.2e}\n", *entry.error);
  }
  text += fmt::format(
      "predicted speedup on {} rank(s), modelled from measured costs, with set-up: {:.3g} over the "
      "serial fine solver",
      goal.ranks, choice.speedup);
  if (std::isfinite(net)) {
    text += fmt::format(", and net {:.3g} over the fastest serial method as accurate ({})", net,
                        best.method);
  }
  text += '\n';
  if (choice.is_fine_alone) {
    text +=
        "A serial run would be faster: no parareal run was found that meets the goal, so this is "
        "the fine solver alone.\n";
  } else if (choice.iterations == 0) {
    text +=
        "A serial run would be faster than iterating: this coarse solver meets the goal alone, on "
        "one rank.\n";
  } else if (serial_wins) {
    text += "A serial run would be faster than this.\n";
  }
  return tuned;
}

}  // namespace apint
