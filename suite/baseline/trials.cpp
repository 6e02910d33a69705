#include "suite/baseline/trials.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "integrators/step_sampler.hpp"
#include "libcore/errors.hpp"
#include "libcore/linear.hpp"

namespace apint::baseline {
namespace {

/// A probe covers about this share of the interval, and at least one slice.
constexpr int probes_in_interval = 400;

SolverSpec solver_for(const SerialMethod& method, double effort, const Problem& problem,
                      double duration) {
  SolverSpec spec{.method = method.integrator};
  if (spec.method.adaptive)
    spec.tolerance = std::clamp(1e-3 * std::pow(effort, -spec.method.order), 1e-15, 0.1);
  if (method.window > 0) {
    const double window = method.window * duration / effort;
    spec.averaging = {.window = window,
                      .samples = std::llround(default_samples(fastest_rate(problem), window)),
                      .evaluation = Evaluation::triads,
                      .cutoff = method.cutoff};
  }
  return spec;
}

std::int64_t evaluations_of(const Solver& solver) {
  return solver.spec().averaging ? solver.evaluations().averaged : solver.evaluations().nonlinear;
}

/// The nearest whole number of steps in that share of the interval.
std::int64_t whole_steps(const SerialMethod& method, double effort, double share) {
  return method.integrator.adaptive ? 1 : std::max(1LL, std::llround(effort * share));
}

}  // namespace

double mean_effort(const Efforts& efforts, const Slicing& slicing) {
  double sum = 0;
  for (int k = 0; k < stretches; ++k) sum += efforts.at(k) * slicing.stretch(k).count();
  return sum / slicing.slices;
}

Settings TrialSolver::settings(const SerialMethod& method, const Efforts& efforts,
                               const Slicing& slicing) const {
  const auto speed = speeds_.find(&method);
  const double steps =
      mean_effort(efforts, slicing) * (speed != speeds_.end() ? speed->second.steps_per_effort : 1);
  return {&method, efforts, slicing.stride_for(steps / slicing.slices)};
}

ByStretch<std::int64_t> TrialSolver::steps_of(const Settings& settings, const Slicing& slicing) {
  ByStretch<std::int64_t> steps{};
  const Slicing strides = slicing.by_strides(settings.stride);
  const double share = static_cast<double>(settings.stride) / slicing.slices;
  for (int k = 0; k < stretches; ++k) {
    if (strides.stretch(k).count() > 0)
      steps.at(k) = whole_steps(*settings.method, settings.efforts.at(k), share);
  }
  return steps;
}

double TrialSolver::cost(const SerialMethod& method, const Efforts& efforts,
                         const Slicing& slicing) const {
  const auto found = speeds_.find(&method);
  if (found == speeds_.end()) return 0;
  const Speed& speed = found->second;
  const std::set<double> distinct(efforts.begin(), efforts.end());
  return speed.solver_setup + static_cast<double>(distinct.size()) * speed.stepper_setup +
         mean_effort(efforts, slicing) * speed.steps_per_effort * speed.step;
}

double TrialSolver::cost(const Trial& trial) const {
  const Speed& speed = speeds_.at(trial.settings.method);
  std::set<std::int64_t> distinct(trial.steps.begin(), trial.steps.end());
  distinct.erase(0);
  const double steps = static_cast<double>(trial.all_evaluations()) / trial.solver.method.stages;
  return trial.setup + static_cast<double>(distinct.size()) * speed.stepper_setup +
         steps * (trial.solver.averaging ? trial.step_seconds : speed.step);
}

std::unique_ptr<Solver> TrialSolver::build(const SerialMethod& method, const SolverSpec& spec,
                                           double step) {
  std::unique_ptr<Solver> solver;
  const double start = now();
  try {
    solver = std::make_unique<Solver>(problem_.problem, spec);
  } catch (const InputError&) {
    return nullptr;  // It does not know the time, or has too many triads.
  }
  const double setup = now() - start;
  const auto [entry, is_new] = speeds_.try_emplace(&method);
  Speed& speed = entry->second;
  // The costs of an average change with its window.
  if (is_new || method.window > 0) {
    constexpr double steps = 32;  // So many that the start and the end of a slice hardly count.
    const Sampler sample =
        step_sampler(Comm::alone(), problem_.initial, {*solver, steps * step, steps});
    speed.step = std::min(sample(), sample());
    speed.solver_setup = method.window > 0 ? setup : 0;
  }
  spent_ += speed.solver_setup;
  return solver;
}

SliceSolver TrialSolver::stepper(const SerialMethod& method, const Solver& solver, double length,
                                 std::int64_t steps) {
  if (method.integrator.adaptive) steps = steps_in(length, problem_.longest_adaptive_step);
  SliceSolver made;
  double& setup = speeds_.at(&method).stepper_setup;
  setup = std::min(setup, seconds_of([&] { made = solver.slice_solver(length, steps); }));
  spent_ += setup;
  return made;
}

Trial TrialSolver::solve(const Settings& settings, const Slicing& slicing, double give_up,
                         double most_seconds, Restarts& restarts, const Trial* earlier) {
  const SerialMethod& method = *settings.method;
  const Slicing strides = slicing.by_strides(settings.stride);
  Trial trial{
      .settings = settings,
      .solver = solver_for(method, settings.efforts[0], problem_.problem, slicing.duration()),
      .steps = steps_of(settings, slicing)};
  trial.solver.step = method.integrator.adaptive
                          ? std::min(strides.length, problem_.longest_adaptive_step)
                          : step_by_stretches(strides, trial.steps);
  const auto solver = build(method, trial.solver, trial.solver.step.at(0));
  trial.is_refused = !solver;
  if (trial.is_refused) return trial;
  trial.setup = speeds_.at(&method).solver_setup;

  restarts[0] = problem_.initial;
  for (int& k = trial.finished;
       earlier != nullptr && k < std::min(earlier->finished, stretches - 1) &&
       !restarts.at(k + 1).empty() && trial.steps.at(k) == earlier->steps.at(k);
       ++k) {
    trial.errors.at(k) = earlier->errors.at(k);
    trial.evaluations.at(k) = earlier->evaluations.at(k);
    trial.seconds.at(k) = earlier->seconds.at(k);
    trial.error_of_strides = std::max(trial.error_of_strides, trial.errors.at(k));
  }
  State u = restarts.at(trial.finished);
  const double spent_before = spent_;
  for (; trial.finished < stretches; ++trial.finished) {
    restarts.at(trial.finished) = u;
    if (!cross_stretch(trial, *solver, slicing, give_up, u)) break;
    if (method.integrator.adaptive && trial.finished + 1 < stretches &&
        spent_ - spent_before > most_seconds) {
      trial.errors.at(++trial.finished) = HUGE_VAL;
      break;
    }
  }
  trial.step_seconds = speeds_.at(&method).step;
  if (method.integrator.adaptive && trial.finished == stretches) {
    speeds_.at(&method).steps_per_effort = static_cast<double>(trial.all_evaluations()) /
                                           method.integrator.stages / settings.efforts[0];
  }
  return trial;
}

bool TrialSolver::cross_stretch(Trial& trial, const Solver& solver, const Slicing& slicing,
                                double give_up, State& u) {
  const SerialMethod& method = *trial.settings.method;
  const int k = trial.finished;
  const int stride = trial.settings.stride;
  const Slicing strides = slicing.by_strides(stride);
  const Slices own = strides.stretch(k);
  const std::int64_t before = evaluations_of(solver);
  double& error = trial.errors.at(k);
  const auto cross = [&](const SliceSolver& across, int n, int last_slice) {
    const Crossing crossing{u, n, n * strides.length};
    const double start = now();
    across.advance({&crossing, 1}, 1);
    trial.seconds.at(k) += now() - start;
    error = is_bounded(u, problem_.bound) ? worse(error, problem_.error(slicing, last_slice, u))
                                          : HUGE_VAL;
    if (std::isnan(error)) error = HUGE_VAL;
  };
  if (own.count() > 0) {
    const SliceSolver across = stepper(method, solver, strides.length, trial.steps.at(k));
    for (int n = own.first; n < own.last && error <= give_up; ++n)
      cross(across, n, (n + 1) * stride - 1);
    trial.error_of_strides = std::max(trial.error_of_strides, error);
  }
  trial.evaluations.at(k) = evaluations_of(solver) - before;
  if (const int rest = slicing.slices % stride;
      rest > 0 && k + 1 == stretches && error <= give_up) {
    const double length = rest * slicing.length;
    cross(stepper(method, solver, length, trial.solver.step.count(length, strides.duration())),
          strides.slices, slicing.slices - 1);
  }

  Speed& speed = speeds_.at(&method);
  const double steps = static_cast<double>(trial.evaluations.at(k)) / method.integrator.stages;
  if (trial.seconds.at(k) > sample_seconds && std::isfinite(error))
    speed.step = std::min(speed.step, trial.seconds.at(k) / steps);
  spent_ += steps * speed.step;
  return error <= give_up;
}

std::optional<ByStretch<double>> TrialSolver::probe(const SerialMethod& method, Efforts& efforts,
                                                    const Slicing& slicing,
                                                    const ByStretch<bool>& wanted) {
  const int slices = std::max(1, slicing.slices / probes_in_interval);
  const double length = slices * slicing.length;
  const double share = static_cast<double>(slices) / slicing.slices;
  const auto steps_at = [&](int k) { return whole_steps(method, efforts.at(k), share); };
  SolverSpec spec = solver_for(method, efforts[0], problem_.problem, slicing.duration());
  spec.step = length;
  const auto solver = build(method, spec, length / static_cast<double>(steps_at(0)));
  if (!solver) return std::nullopt;

  ByStretch<double> errors{};
  const std::int64_t before = evaluations_of(*solver);
  SliceSolver across;
  std::int64_t steps = 0;
  double covered = 0;
  for (int k = 0; k < stretches; ++k) {
    if (!wanted.at(k)) continue;
    if (std::exchange(steps, steps_at(k)) != steps_at(k))
      across = stepper(method, *solver, length, steps);
    if (!method.integrator.adaptive) efforts.at(k) = static_cast<double>(steps) / share;
    const int first = slicing.stretch(k).first;
    const ConstModes start = first == 0 ? problem_.initial : problem_.exact(slicing, first - 1);
    State u(start.begin(), start.end());
    const Crossing crossing{u, first / slices, first * slicing.length};
    across.advance({&crossing, 1}, 1);
    errors.at(k) =
        is_bounded(u, problem_.bound) ? problem_.error(slicing, first + slices - 1, u) : HUGE_VAL;
    if (std::isnan(errors.at(k))) errors.at(k) = HUGE_VAL;
    covered += share;
  }
  Speed& speed = speeds_.at(&method);
  const double made =
      static_cast<double>(evaluations_of(*solver) - before) / method.integrator.stages;
  spent_ += made * speed.step;
  // Half, since a probe starts afresh and lies where the solution is fastest: it must not put a
  // method out.
  if (method.integrator.adaptive && covered > 0)
    speed.steps_per_effort = made / covered / efforts[0] / 2;
  return errors;
}

}  // namespace apint::baseline
