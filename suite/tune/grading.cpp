#include "suite/tune/grading.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <string>

namespace apint {
namespace {

constexpr double usual_first_error = 0.3;
constexpr double least_likely_effort = 1.0 / 16;
constexpr double loosest_tolerance = 1e-2;

StepSize shortened(const StepSize& step, double effort) {
  if (!step.varies()) return rounded(step.at(0) / effort);
  const double factor = rounded(1 / effort);
  return {[step, factor](double t) { return factor * step.at(t); },
          fmt::format("{}*({})", factor, step.formula())};
}

Grade grade_at(const SolverSpec& solver, double effort) {
  if (effort == 1) return {solver.step, solver.tolerance};
  if (!solver.method.adaptive) return {shortened(solver.step, effort), solver.tolerance};
  const double tolerance = rounded(solver.tolerance / std::pow(effort, solver.method.order));
  return {solver.step, std::clamp(tolerance, 1e-15, std::max(solver.tolerance, loosest_tolerance))};
}

}  // namespace

double rounded(double value) {
  return std::stod(fmt::format("{:.3g}", value));
}

SolverSpec with_efforts(SolverSpec solver, const Efforts& efforts) {
  std::vector<Grade> grades;
  grades.reserve(efforts.size());
  for (const double effort : efforts) grades.push_back(grade_at(solver, effort));
  if (!grades.empty()) {
    solver.step = grades.back().step;
    solver.tolerance = grades.back().tolerance;
  }
  while (!grades.empty() && grades.back().step == solver.step &&
         grades.back().tolerance == solver.tolerance) {
    grades.pop_back();
  }
  solver.earlier = std::move(grades);
  return solver;
}

Efforts likely_efforts(int iterations, double goal, double fine_error, int order) {
  Efforts efforts(iterations, 1);
  const double fall = std::max(1.0, usual_first_error / goal);
  for (int k = 1; k < iterations; ++k) {
    const double error = goal * std::pow(fall, 1 - static_cast<double>(k) / iterations);
    const double effort = std::pow(fine_error / (0.7 * error), 1.0 / order);
    if (effort < 1) efforts[k - 1] = std::max(effort, least_likely_effort);
  }
  return efforts;
}

Efforts shaken(Efforts efforts, bool last_is_free, std::mt19937& random) {
  if (efforts.empty()) return efforts;
  const auto chance = random() % 12;
  if (chance == 0) efforts.insert(efforts.begin(), efforts.front() / 2);
  if (chance == 1 && efforts.size() > 1) efforts.erase(efforts.begin());
  std::normal_distribution<double> normal;
  if (last_is_free) efforts.back() *= std::exp(0.01 * normal(random));
  for (std::size_t k = efforts.size() - 1; k-- > 0;) {
    efforts[k] = std::min(efforts[k + 1], efforts[k] * std::exp(0.12 * normal(random)));
  }
  return efforts;
}

std::optional<Efforts> GradeSearch::descend(Efforts start, double to_beat) const {
  Efforts best = std::move(start);
  while (true) {
    if (best.empty() || speedup(best) < 0.85 * to_beat || !has_time()) return std::nullopt;
    if (meets_goal(best)) break;
    if (best.front() == 1) return std::nullopt;
    for (double& effort : best) effort = std::min(1.0, 1.25 * effort);
  }
  // The dearest grades come first. Earlier ones are never finer than later ones.
  for (const double factor : {0.7, 0.85, 0.94}) {
    for (std::size_t grades = best.size() - (last_is_free ? 0 : 1); grades > 0; --grades) {
      while (has_time()) {
        Efforts lower = best;
        const double effort = factor * best[grades - 1];
        for (std::size_t k = 0; k < grades; ++k) lower[k] = std::min(lower[k], effort);
        if (speedup(lower) < 1.003 * speedup(best) || !meets_goal(lower)) break;
        best = std::move(lower);
      }
    }
    // Each effort is now within this factor of its least, and half of that is a likely gain.
    if (speedup(best) < std::sqrt(factor) * to_beat) return std::nullopt;
  }
  return best;
}

}  // namespace apint
