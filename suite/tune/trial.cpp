#include "suite/tune/trial.hpp"

#include <algorithm>
#include <cmath>

#include "integrators/level.hpp"
#include "integrators/methods.hpp"
#include "libcore/driver/by_batches.hpp"
#include "suite/tune/grading.hpp"

namespace apint {
namespace {

/// Shares of the goal: the most that the stand-in for the reference may be off, and what the fine
/// solver may use up before the iterations add their error.
constexpr double reference_share = 0.02;
constexpr double fine_share = 0.7;
constexpr std::size_t most_modes_kept = 1U << 24U;

}  // namespace

SolverSpec serial_fine_of(const RunSpec& run) {
  SolverSpec fine = innermost(run.fine);
  fine.earlier.clear();
  fine.lanes = false;
  return fine;
}

Trials::Trials(const InitialValueProblem& ivp, const RunSpec& run, const TuningGoal& goal,
               Progress& progress)
    : ivp_(ivp),
      run_(run),
      goal_(goal),
      progress_(progress),
      fine_(serial_fine_of(run)),
      target_(goal.error * (goal.against_reference ? 1 - reference_share : 1)) {}

bool Trials::prepare(double deadline) {
  if (goal_.against_reference) return find_reference(deadline) && find_fine_step(deadline);
  measure_against(fine_);
  if (!goal_.grading) return true;
  fine_error_ = serial_error(with_efforts(fine_, {0.5}), HUGE_VAL, deadline) /
                (std::exp2(fine_.method.order) - 1);
  return true;
}

/// The real reference is far more accurate than trials need, and too slow for them. In its place a
/// method of fourth order halves its step until that changes little.
bool Trials::find_reference(double deadline) {
  const double longest =
      std::min({run_.slice_length, 8 / run_.problem->fastest_rate, ivp_.step_for_pulses});
  for (int halvings = 0; !is_past(deadline); ++halvings) {
    const double step = std::ldexp(longest, -halvings);
    for (const Integrator& method : {oifs_method(), etdrk4_method()}) {
      // Of the fall by 16 that the order promises, this counts on 9.
      measure_against({.method = method, .step = step / 2});
      const double limit = 8 * reference_share * goal_.error;
      if (serial_error({.method = method, .step = step}, limit, deadline) <= limit) return true;
    }
  }
  return false;
}

bool Trials::find_fine_step(double deadline) {
  const double wanted = fine_share * goal_.error;
  const SolverSpec given = fine_;
  double least = HUGE_VAL;
  double effort = 1;
  for (int attempt = 0; attempt < 12 && !is_past(deadline); ++attempt) {
    const SolverSpec solver = with_efforts(given, {effort});
    const double error = serial_error(solver, 1e3 * wanted, deadline);
    if (error <= wanted && effort < least) {
      least = effort;
      fine_ = solver;
      fine_error_ = error;
    }
    const double change = std::pow(error / (0.93 * wanted), 1.0 / given.method.order);
    const double next = effort * std::clamp(change, 0.25, 4.0);
    if (error <= wanted &&
        (next > 0.95 * effort || mean_steps(solver, run_.slice_length, run_.slices) == 1))
      break;
    effort = next < least ? next : std::sqrt(effort * least);
  }
  return least < HUGE_VAL;
}

double Trials::serial_error(const SolverSpec& solver, double limit, double deadline) {
  const Solver made(ivp_.problem, solver);
  const Propagator advance = made.propagator(run_.duration() / run_.slices);
  State u = ivp_.initial;
  double error = 0;
  for (int n = 0; n < run_.slices; ++n) {
    advance(u, n);
    if (!is_bounded(u, ivp_.bound) || is_past(deadline)) return HUGE_VAL;
    error = worse(error, error_at(run_.slices, n, u));
    if (!(error <= limit)) return HUGE_VAL;
  }
  return error;
}

std::vector<double> Trials::errors(const SolverSpec& coarse, const SolverSpec& fine, int slices,
                                   int tried, int iterations, double deadline) {
  const Level level(Comm::alone(), ivp_.problem, coarse, fine, slices, run_.duration() / slices);
  const Solvers& solvers = level.solvers();
  std::vector<double> errors(iterations + 1);
  const auto visit = [&](int k, int slice, ConstModes u) {
    const double error = error_at(slices, slice, u);
    const bool is_settled = slice < first_open_slice(k + 1, solvers.fine.grades);
    for (int later = k; later <= (is_settled ? iterations : k); ++later) {
      errors[later] = worse(errors[later], error);
    }
    return errors.back() <= target_ && (k > 0 || !is_past(deadline));
  };
  const PararealOptions options{.slices = tried, .iterations = iterations, .bound = ivp_.bound};
  if (!solve_by_batches(ivp_.initial, solvers, options, visit)) errors.clear();
  return errors;
}

void Trials::measure_against(const SolverSpec& solver) {
  paths_.clear();
  truth_.emplace(ivp_.problem, solver);
}

double Trials::error_at(int slices, int slice, ConstModes u) {
  const std::size_t modes = ivp_.initial.size();
  if (!paths_.contains(slices)) {
    std::size_t kept = 0;
    for (const auto& entry : paths_) kept += entry.second.states.size();
    if (kept > most_modes_kept) paths_.clear();
    paths_[slices] = {truth_->propagator(run_.duration() / slices), ivp_.initial};
  }
  auto& [advance, states] = paths_[slices];
  for (auto n = static_cast<int>(states.size() / modes) - 1; n <= slice; ++n) {
    states.resize(states.size() + modes);
    const Modes next = Modes(states).last(modes);
    std::copy_n(&states[n * modes], modes, next.begin());
    advance(next, n);
  }
  const ConstModes ends = ConstModes(states).subspan(slice * modes, 2 * modes);
  return ivp_.distance.across(ends.first(modes), u, ends.last(modes));
}

bool Trials::is_past(double deadline) {
  if (progress_.must_stop()) throw Stopped();
  return now() > deadline;
}

}  // namespace apint
