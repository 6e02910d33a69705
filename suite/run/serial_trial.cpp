#include "suite/run/serial_trial.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>

#include "averages/triad_plan.hpp"
#include "integrators/methods.hpp"
#include "libcore/errors.hpp"
#include "suite/run/entry.hpp"
#include "suite/run/reference_solve.hpp"

namespace apint {
namespace {

/// With fewer steps between stops, their whole number is a handicap.
constexpr double fewest_steps = 8;

/// The error is still measured at 16 times or more.
int longest_stride(const RunSpec& run) {
  return std::max(1, run.slices / 16);
}

/// Keeps a trial's largest error, on the ranks that hold the reference.
class TrialError : public Hook {
 public:
  TrialError(const Comm& comm, const Reference& reference, const RunSpec& run, SerialTrial& trial)
      : comm_(comm), reference_(reference), run_(run), trial_(trial) {}

  [[nodiscard]] std::optional<int> receiver(int stretch) const override {
    return owner_of(last_slice(stretch), comm_.size());
  }
  void on_slice(int stretch, ConstModes u) override {
    trial_.error = worse(trial_.error, reference_.error(run_.slice_length, last_slice(stretch), u));
  }

 private:
  [[nodiscard]] int last_slice(int stretch) const {
    return std::min(run_.slices, (stretch + 1) * trial_.stride) - 1;
  }

  const Comm& comm_;
  const Reference& reference_;
  const RunSpec& run_;
  SerialTrial& trial_;
};

}  // namespace

std::vector<SerialMethod> serial_methods_for(const Problem& problem,
                                             std::span<const Integrator> integrators,
                                             const RunSpec& run) {
  const double least = 1.0 / longest_stride(run);
  std::vector<SerialMethod> methods;
  for (const Integrator& method : integrators) {
    if (method.averages_forward) continue;
    if (!method.adaptive) {
      methods.push_back({.method = method, .least_effort = least, .most_effort = 1e12});
    } else if (!has_stiff_damping(problem)) {
      // Under such damping one slice could take longer than the whole run.
      methods.push_back({.method = method,
                         .least_effort = std::pow(1e-2, 1.0 / method.order),
                         .most_effort = std::pow(1e11, 1.0 / method.order)});
    }
  }
  if (problem.modes() > triad_limits(problem).on_request) return methods;
  // The smallest table comes first, and tells what the others would cost.
  for (const double window : {4, 2, 1}) {
    // A window shorter than the fastest period leaves N as it is, at a higher cost.
    const double most = window * run.slice_length * fastest_rate(problem) / (2 * std::numbers::pi);
    for (const double cutoff : {0.1, 1e-3})
      methods.push_back({oifs_method(), window, cutoff, least, most});
  }
  return methods;
}

SerialTrial solve_at(const SerialMethod& choice, double effort, const RunSpec& run,
                     double expected_steps) {
  const auto stride_for = [&](double steps) {
    return static_cast<int>(std::min<double>(longest_stride(run), std::ceil(fewest_steps / steps)));
  };
  SerialTrial solve{.solver = {.method = choice.method}};
  if (choice.method.adaptive) {
    solve.stride = stride_for(expected_steps);
    solve.solver.step = solve.stride * run.slice_length;
    solve.solver.tolerance = 1e-3 * std::pow(effort, -choice.method.order);
    return solve;
  }
  const int stride = stride_for(effort);
  const std::int64_t steps =
      std::max<std::int64_t>(1, static_cast<std::int64_t>(effort * stride * (1 + 1e-12)));
  solve.stride = static_cast<int>(stride / std::gcd<std::int64_t>(stride, steps));
  solve.steps_per_slice = static_cast<double>(steps) / stride;
  solve.solver.step = run.slice_length / solve.steps_per_slice;
  if (choice.window > 0) {
    const double window = choice.window * solve.solver.step;
    solve.solver.averaging = {
        .window = window,
        .samples = std::llround(default_samples(run.problem->fastest_rate, window)),
        .evaluation = Evaluation::triads,
        .cutoff = choice.cutoff};
  }
  return solve;
}

TrialEnd try_solve(const Comm& comm, const InitialValueProblem& ivp, Checkpoint& checkpoint,
                   const RunSpec& run, const Reference& reference, TrialLimits limits,
                   SerialTrial& solve) {
  const double length = run.slice_length;
  const int stretches = (run.slices - 1) / solve.stride + 1;
  const auto end_of = [&](int stretch) {
    return std::min(run.slices, (stretch + 1) * solve.stride);
  };

  std::optional<Solver> solver;
  SliceSolver whole, last;
  bool is_refused = false;
  Evaluations before;
  comm.on_root([&] {
    try {
      const double start = now();
      whole = solver.emplace(ivp.problem, solve.solver).slice_solver(solve.stride * length);
      solve.setup = now() - start;
      last = run.slices % solve.stride == 0
                 ? whole
                 : solver->slice_solver(run.slices % solve.stride * length);
    } catch (const InputError&) {
      is_refused = true;  // It does not know the time, or has too many triads.
      return;
    }
    // Enough steps that starting and ending a slice do not count.
    const double steps = solve.solver.method.adaptive
                             ? 50
                             : std::max(1.0, std::round(solve.steps_per_slice * solve.stride));
    if (solve.step_seconds == 0)
      solve.step_seconds = quiet_step_seconds(ivp.initial, {*solver, solve.stride * length, steps});
    before = solver->evaluations();
  });
  if (comm.from_root(is_refused)) return TrialEnd::refused;
  solve.setup = comm.from_root(solve.setup);
  solve.step_seconds = comm.from_root(solve.step_seconds);
  if (!solve.solver.method.adaptive && solve.cost(run.slices) > limits.seconds)
    return TrialEnd::too_slow;

  SerialSolve plan{.slices = stretches, .bound = ivp.bound};
  if (comm.is_root()) {
    plan.advance = [&](Modes u, int stretch) {
      const Crossing crossing{u, stretch, stretch * solve.stride * length};
      (stretch + 1 < stretches ? whole : last).advance({&crossing, 1}, 1);
    };
  }
  SerialState state{.u = ivp.initial};
  solve.error = 0;
  TrialError measure(comm, reference, run, solve);
  plan.hooks = {&measure};
  bool is_too_slow = false;
  plan.goes_on = [&] {
    checkpoint.pause(false);
    solve.error = state.diverged ? HUGE_VAL : comm.max(solve.error);
    if (solve.solver.method.adaptive) {
      const Work work{
          end_of(std::max(0, state.done - 1)),
          comm.from_root(solver ? solver->evaluations().nonlinear - before.nonlinear : 0)};
      solve.steps_per_slice = steps_per_slice(solve.solver, length, work);
      is_too_slow = solve.cost(static_cast<int>(work.solves)) > limits.seconds;
    }
    return solve.error <= limits.error && !is_too_slow;
  };
  solve_serially(comm, plan, state);
  solve.trial_seconds = state.seconds;
  if (is_too_slow) return TrialEnd::too_slow;
  return solve.error <= limits.error ? TrialEnd::accurate : TrialEnd::inaccurate;
}

}  // namespace apint
