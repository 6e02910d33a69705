#include "suite/baseline/efforts.hpp"

#include <algorithm>
#include <cmath>

namespace apint::baseline {
namespace {

/// Errors follow the order of a method only roughly, so no effort changes by more at once.
constexpr double longest_jump = 3;
/// An error this large tells nothing of the order.
constexpr double saturated = 0.3;
/// Errors that add up grow by less than this factor from one stretch to the next.
constexpr double leap = 4;

}  // namespace

double growth_for(double error, double target, int order) {
  if (!(error < saturated) && target < saturated) return 2;
  return std::clamp(std::pow(error / target, 1.0 / order), 1 / longest_jump, longest_jump);
}

Efforts all_equal(double effort) {
  Efforts efforts;
  efforts.fill(effort);
  return efforts;
}

Efforts scaled(Efforts efforts, double factor, Slices part) {
  for (int k = part.first; k < part.last; ++k) efforts.at(k) *= factor;
  return efforts;
}

Efforts efforts_made(const Trial& trial, const Slicing& slicing) {
  Efforts efforts = trial.settings.efforts;
  if (trial.solver.method.adaptive) return efforts;
  for (int k = 0; k < stretches; ++k) {
    const auto steps = static_cast<double>(trial.steps.at(k));
    efforts.at(k) = steps > 0 ? steps * slicing.slices / trial.settings.stride : efforts.at(k - 1);
  }
  return efforts;
}

/// The step of a stretch affects the errors from there on, so the largest of those decides.
Efforts needed_efforts(const Trial& trial, const Slicing& slicing, double target) {
  const SerialMethod& method = *trial.settings.method;
  Efforts efforts = efforts_made(trial, slicing);
  // A margin, so that the next trial is more likely to pass than to fail.
  const double aim = target / std::pow(1.005, method.integrator.order);
  const bool is_whole =
      trial.finished == stretches && !method.has_one_effort() && trial.solver.step.varies();
  if (trial.finished < stretches && trial.solver.step.varies()) {
    // An error that leaps up in one stretch comes from that stretch's own step.
    const double before = max_norm(std::span(trial.errors).first(trial.finished));
    if (const double own = trial.errors.at(trial.finished); before > 0 && own > leap * before) {
      efforts = scaled(efforts, growth_for(std::max(before, aim), aim, method.integrator.order));
      return scaled(efforts, growth_for(own, std::max(before, aim), method.integrator.order),
                    {trial.finished, trial.finished + 1});
    }
  }
  double error = is_whole ? 0 : max_norm(trial.errors);
  for (int k = stretches - 1; k >= 0; --k) {
    error = std::max(error, trial.errors.at(k));
    efforts.at(k) *= growth_for(error, aim, method.integrator.order);
  }
  return efforts;
}

}  // namespace apint::baseline
