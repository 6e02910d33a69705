#pragma once

/// A rough and short solve, which tells what values the fields take.

#include <span>
#include <vector>

#include "apint/problem.hpp"

namespace apint::formulas {

struct Snapshot {
  double time;
  State modes;
  std::vector<double> fields;
};

/// The initial state, and those after each of at most `steps` exponential steps. The steps are as
/// long as N allows, and end at `duration` or before.
std::vector<Snapshot> pilot_solve(const Problem& problem, std::span<const double> initial,
                                  double duration, std::size_t steps);

/// max|u| for each of so many fields.
std::vector<double> field_sizes(std::span<const double> values, std::size_t fields);

/// The same over all snapshots.
std::vector<double> field_sizes(std::span<const Snapshot> snapshots, std::size_t fields);

}  // namespace apint::formulas
