#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "libcore/errors.hpp"
#include "suite/descriptor/run_keys.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

/// In the order of their enums.
std::vector<std::string> kernel_names() {
  return {"bump", "gaussian"};
}
std::vector<std::string> evaluation_names() {
  return {"auto", "quadrature", "triads"};
}

std::int64_t declare_samples(Keys& keys, const ProblemSpec& problem, double window) {
  const double usual = default_samples(problem.fastest_rate, window);
  if (usual > limits::samples && !keys.has("samples")) {
    keys.fault("samples",
               fmt::format("this window needs {:.3g} samples not to alias, and the limit is {}; "
                           "shorten it, or give fewer samples",
                           usual, limits::samples));
  }
  return keys.integer({"samples", "of the kernel; fewer give a note", "enough not to alias"}, 2,
                      limits::samples, usual <= limits::samples ? std::llround(usual) : 2);
}

void require_triads(Keys& keys, const ProblemSpec& problem) {
  if (!problem.is_built) return;
  if (problem.is_forced) {
    keys.fault("evaluation",
               "triads need a nonlinear term that does not depend on t; use quadrature");
  } else if (problem.triads.on_request == 0) {
    keys.fault("evaluation",
               fmt::format("triads need a quadratic nonlinear term, or a linear plus a quadratic "
                           "one, and that of {} is not; use quadrature",
                           problem.type.name));
  } else if (problem.modes > problem.triads.on_request) {
    keys.fault("evaluation", fmt::format("the problem has {} modes, and the limit for its triads "
                                         "is {}; use quadrature",
                                         problem.modes, problem.triads.on_request));
  }
}

void declare_averaging(Keys& keys, const ProblemSpec& problem, std::optional<double> usual_window,
                       Averaging& averaging) {
  averaging.window =
      keys.number({"window", "in model time; it looks forward for `hmm`, and is centred otherwise",
                   "`hmm`: ΔT/ε^0.2"},
                  Range::positive(), usual_window);
  averaging.samples = declare_samples(keys, problem, averaging.window);
  averaging.kernel = keys.option<Kernel>({"kernel", "the samples' weights"}, kernel_names());
  averaging.sharpness = keys.number({"sharpness", "a in the bump exp(−a/(s(1−s)))"},
                                    {0, 1e6, false}, averaging.sharpness);
  averaging.evaluation = keys.option<Evaluation>(
      {"evaluation",
       "triads need an N that is quadratic, or linear plus quadratic, and does not depend on t; "
       "`auto` takes the cheaper way by a fixed rule"},
      evaluation_names());
  if (averaging.evaluation == Evaluation::triads) require_triads(keys, problem);
  averaging.cutoff = keys.number(
      {"cutoff", "triads whose weight is at most this are dropped; quadrature drops nothing"},
      {0, 1, true, false}, averaging.cutoff);
  averaging.ranks = static_cast<int>(keys.integer(
      {"ranks",
       "ranks that share the samples of a quadrature, at most those there are; it never changes "
       "the bits. A fine solver ignores it, since its ranks are busy with slices"},
      1, 1'000'000, 1));
  keys.object({"mean_correction", "for a centred average: the correction of Andrews and Wingate"},
              "mean_correction", Presence::optional, [&](Keys& in) {
                MeanCorrection& mean = averaging.mean_correction.emplace();
                mean.window = in.number(
                    {"window", "of the mean of N, which has the average's kernel and sharpness"},
                    Range::positive());
                mean.samples = declare_samples(in, problem, mean.window);
              });
}

/// A key that was given as a list has an entry for each iteration.
void check_grades(Keys& keys, const std::string& name, const SolverUse& use) {
  const Json& values = keys.given(name);
  if (!values.is_array() || !keys.is_good(name)) return;
  if (!use.iterations) {
    keys.fault(name,
               "a list has an entry for each iteration, so only the fine solver of parareal takes "
               "one; to try several values, use \"sweep\"");
  } else if (std::ssize(values) > *use.iterations) {
    keys.fault(name, fmt::format("the list has {} entries, but \"iterations\" is {}, so its "
                                 "last entry would never run",
                                 values.size(), *use.iterations));
  }
}

/// The step of each grade.
std::vector<StepSize> declare_step(Keys& keys, const SolverUse& use) {
  const Key key{
      "step",
      "a slice takes the fewest equal steps that are no longer; for an adaptive method, the "
      "longest step. It may be a [formula in `t`](#steps-that-vary). A list "
      "[grades](#grading) a fine solver",
      "the slice length"};
  std::vector<StepSize> steps;
  for (const auto& given : keys.numbers_in_time(key, Range::positive(), use.slice_length)) {
    const auto* formula = std::get_if<FormulaInTime>(&given);
    steps.push_back(formula != nullptr ? StepSize(formula->value, formula->text)
                                       : std::get<double>(given));
  }
  check_grades(keys, key.name, use);
  if (!keys.is_good(key.name) || std::isnan(use.slice_length)) return steps;
  try {
    double most = 0;
    for (const StepSize& step : steps) {
      most =
          std::max(most, step.varies() ? step.counts(use.slice_length, use.slices * use.solves).most
                                       : std::max(use.slice_length / step.at(0), 1.0));
    }
    if (most * use.solves > limits::steps_per_slice) {
      keys.fault(key.name, fmt::format("a slice would take {:.3g} steps, and the limit is {:g}",
                                       most * use.solves, limits::steps_per_slice));
    }
  } catch (const InputError& error) {
    keys.fault(key.name, error.what());
  }
  return steps;
}

/// `method` is null if its name has a fault.
void declare_steps(Keys& keys, const Integrator* method, const SolverUse& use, SolverSpec& solver) {
  const std::vector<StepSize> steps = declare_step(keys, use);
  Branch adaptive{"method"};
  for (const Integrator& known : use.registry.methods) {
    if (known.adaptive) adaptive.values.push_back(known.name);
  }
  std::vector<double> tolerances{solver.tolerance};
  keys.when(adaptive, [&] {
    tolerances = keys.numbers(
        {"tolerance", "the error allowed in a step, relative to the solution; or a list"},
        {1e-15, 1}, solver.tolerance);
    check_grades(keys, "tolerance", use);
  });
  if (method != nullptr && !method->adaptive && keys.has("tolerance")) {
    keys.fault("tolerance",
               method->name + " takes fixed steps; the tolerance of parareal is a key of the run");
  }
  for (std::size_t k = 1; k < std::max(steps.size(), tolerances.size()); ++k) {
    solver.earlier.push_back(
        {steps[std::min(k, steps.size()) - 1], tolerances[std::min(k, tolerances.size()) - 1]});
  }
  solver.step = steps.back();
  solver.tolerance = tolerances.back();
}

void declare_integrator(Keys& keys, const Integrator* method, const SolverUse& use,
                        SolverSpec& solver) {
  const ProblemSpec& problem = use.problem;
  if (method != nullptr) solver.method = *method;
  if (method != nullptr && problem.is_forced && !method->knows_time) {
    keys.fault("method", fmt::format("the equation depends on t, and {} does not pass the time on "
                                     "to it; a method that calls nonlinear_at sets knows_time",
                                     method->name));
  }
  declare_steps(keys, method, use, solver);
  const bool looks_forward = solver.method.averages_forward;
  std::optional<double> window;
  if (method == nullptr || looks_forward) {
    window = use.slice_length / std::pow(problem.epsilon(), 0.2);
  }
  keys.object({"averaging", "average N over the fast waves ([method.md](method.md#averaging))",
               "none, but `hmm` always averages"},
              "averaging", looks_forward ? Presence::implied : Presence::optional, [&](Keys& in) {
                declare_averaging(in, problem, window, solver.averaging.emplace());
                if (!looks_forward || !in.has("mean_correction")) return;
                in.fault("mean_correction",
                         fmt::format("needs a centred window, and that of {} looks forward; use "
                                     "another method, such as oifs",
                                     solver.method.name));
              });
}

SolverSpec declare_nested(Keys& keys, SolverUse use) {
  if (use.levels >= most_levels) {
    keys.fault("method",
               fmt::format("this is level {} of parareal, and a run has at most {} levels",
                           use.levels + 1, most_levels));
    keys.pass_over_the_rest();
    return {};
  }
  const auto slices = static_cast<int>(keys.integer(
      {"slices", "into which it divides the slice that it is given"}, 1, limits::slices));
  const double length = use.slice_length;
  use.slice_length /= slices;
  use.solves *= slices;
  LevelKeys level = declare_level(keys, use);
  return nested_solver({slices, level.iterations, std::move(level.coarse), std::move(level.fine)},
                       length);
}

void declare_method(Keys& keys, const SolverUse& use, SolverSpec& solver) {
  keys.define("slice_length", use.slice_length);
  const std::vector<Integrator>& methods = use.registry.methods;
  const std::string chosen =
      keys.choice({"method", "an integrator, or parareal itself for [more levels](#more-levels)"},
                  names_with(methods, nested_method));
  const Integrator* method = find_named(methods, chosen);
  keys.when({"method", names_of(methods), "an integrator"},
            [&] { declare_integrator(keys, method, use, solver); });
  if (is_registered(methods, nested_method)) return;
  keys.when({"method", {nested_method}}, [&] { solver = declare_nested(keys, use); });
}

}  // namespace

SolverSpec declare_solver(Keys& keys, const Key& key, const SolverUse& use) {
  SolverSpec solver;
  keys.object(key, "solver", Presence::required,
              [&](Keys& in) { declare_method(in, use, solver); });
  return solver;
}

Json solver_json(const SolverSpec& solver) {
  Json json{{"method", solver.method.name},
            {"step", solver.step.varies() ? Json(solver.step.formula()) : Json(solver.step.at(0))}};
  if (solver.method.adaptive) json["tolerance"] = solver.tolerance;
  if (!solver.averaging) return json;
  const Averaging& given = *solver.averaging;
  const Averaging usual;
  Json& average = json["averaging"] = {{"window", given.window}, {"samples", given.samples}};
  if (given.kernel != usual.kernel)
    average["kernel"] = kernel_names().at(static_cast<std::size_t>(given.kernel));
  if (given.sharpness != usual.sharpness) average["sharpness"] = given.sharpness;
  average["evaluation"] = evaluation_names().at(static_cast<std::size_t>(given.evaluation));
  if (given.cutoff != usual.cutoff) average["cutoff"] = given.cutoff;
  if (const auto& mean = given.mean_correction)
    average["mean_correction"] = {{"window", mean->window}, {"samples", mean->samples}};
  return json;
}

LevelKeys declare_level(Keys& keys, SolverUse use) {
  constexpr int most_iterations = 1'000'000'000;
  const auto iterations = static_cast<int>(
      keys.integer({"iterations", "the most; 0 is the coarse sweep alone"}, 0, most_iterations));
  ++use.levels;
  use.iterations.reset();
  SolverSpec coarse = declare_solver(keys, {"coarse", "the coarse solver"}, use);
  use.iterations = keys.is_good("iterations") ? iterations : most_iterations;
  return {iterations, std::move(coarse), declare_solver(keys, {"fine", "the fine solver"}, use)};
}

}  // namespace apint
