#include "formulas/pilot.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "libcore/fields.hpp"
#include "libcore/linear.hpp"
#include "libcore/symbols.hpp"

namespace apint::formulas {
namespace {

State term_at(const Problem& problem, double t, const State& u) {
  State term(u.size());
  evaluate_term(problem, t, u, term);
  return term;
}

/// Exponential Euler and a correction. Nothing unless a second correction would be far smaller than
/// the step's change, in each field.
std::optional<Snapshot> step_from(const Problem& problem, const Snapshot& start, const State& term,
                                  double h) {
  const std::size_t count = start.modes.size();
  State weights(count);
  State u(count);
  for (std::size_t j = 0; j < count; ++j) {
    const Complex z = h * eigenvalue(problem, j);
    const Complex flow = std::exp(z);
    weights[j] = h * (std::norm(z) < 1e-10 ? 1.0 + z / 2.0 : (flow - 1.0) / z);
    u[j] = flow * start.modes[j] + weights[j] * term[j];
  }
  const State predicted = term_at(problem, start.time + h, u);
  for (std::size_t j = 0; j < count; ++j) u[j] += weights[j] * (predicted[j] - term[j]) / 2.0;
  State doubt = term_at(problem, start.time + h, u);
  for (std::size_t j = 0; j < count; ++j) doubt[j] = weights[j] * (doubt[j] - predicted[j]) / 2.0;

  Snapshot end{start.time + h, u, fields_of(problem, u)};
  std::vector<double> change = end.fields;
  for (std::size_t j = 0; j < change.size(); ++j) change[j] -= start.fields[j];
  const std::vector<double> changes = field_sizes(change, problem.fields.size());
  const std::vector<double> doubts = field_sizes(fields_of(problem, doubt), changes.size());
  const double rounding = 1e-13 * max_norm(end.fields);
  if (!std::isfinite(rounding)) return std::nullopt;
  for (std::size_t field = 0; field < changes.size(); ++field) {
    // A field that only the second correction reaches has nothing to be compared with.
    const double allowed = 0.03 * (changes[field] > rounding ? changes[field] : max_norm(changes));
    if (!(doubts[field] <= allowed + rounding)) return std::nullopt;
  }
  return end;
}

}  // namespace

std::vector<Snapshot> pilot_solve(const Problem& problem, std::span<const double> initial,
                                  double duration, std::size_t steps) {
  const State u = state_of(problem, initial);
  std::vector<Snapshot> snapshots{{0, u, fields_of(problem, u)}};
  constexpr int most_attempts = 40;
  double h = duration / 8;
  while (snapshots.size() <= steps && snapshots.back().time < duration) {
    const Snapshot& start = snapshots.back();
    const State term = term_at(problem, start.time, start.modes);
    if (!is_bounded(term, HUGE_VAL)) break;
    std::optional<Snapshot> end;
    for (int attempt = 0; attempt < most_attempts && !end; ++attempt) {
      h = std::min(attempt == 0 ? h : h / (attempt + 1), duration - start.time);
      end = step_from(problem, start, term, h);
    }
    if (!end || end->time == start.time) break;
    snapshots.push_back(std::move(*end));
    h *= 1.5;
  }
  return snapshots;
}

std::vector<double> field_sizes(std::span<const double> values, std::size_t fields) {
  const std::size_t points = values.size() / fields;
  std::vector<double> sizes(fields);
  for (std::size_t j = 0; j < fields; ++j) sizes[j] = max_norm(values.subspan(j * points, points));
  return sizes;
}

std::vector<double> field_sizes(std::span<const Snapshot> snapshots, std::size_t fields) {
  std::vector<double> sizes(fields);
  for (const Snapshot& snapshot : snapshots) {
    const std::vector<double> now = field_sizes(snapshot.fields, fields);
    std::transform(now.begin(), now.end(), sizes.begin(), sizes.begin(), worse);
  }
  return sizes;
}

}  // namespace apint::formulas
