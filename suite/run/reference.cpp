#include "suite/run/reference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "suite/run/reference_solve.hpp"

namespace apint {

Reference::Grid::Grid(const Bench& bench, std::size_t number, int slices, bool restore)
    : states(bench.comm, slices, bench.instance.problem.modes()),
      entry(bench.journal, fmt::format("reference/{}", number), states, restore) {}

Reference::Reference(const Bench& bench, std::size_t position)
    : instance_(bench.instance), position_(position) {
  Notes& notes = bench.journal.notes();
  const bool is_finished = position < notes.references.size();
  const bool is_begun = is_finished || notes.stage.reference;
  std::map<double, int> slices;
  for (const RunSpec& run : bench.descriptor.runs) {
    if (run.problem.get() != &instance_.spec) continue;
    slices[run.slice_length] = std::max(slices[run.slice_length], run.slices);
  }
  std::vector<Stop> stops;
  for (const auto& [length, count] : slices) {
    Grid& grid = grids_.try_emplace(length, bench, grids_.size(), count, is_begun).first->second;
    for (int n = 0; n < count; ++n) stops.push_back({(n + 1) * length, &grid.states, n});
  }
  if (is_finished) {
    summary_ = notes.references[position];
    return;
  }
  std::ranges::stable_sort(stops, {}, &Stop::time);
  summary_ = notes.references.emplace_back(solve_reference(bench, stops));
  notes.stage = {};
  bench.journal.pause(true);
}

ConstModes Reference::state(double slice_length, int slice) const {
  if ((slice + 1) * slice_length >= summary_.diverged_at.value_or(HUGE_VAL)) return {};
  return grids_.at(slice_length).states[slice];
}

double Reference::error(double slice_length, int slice, ConstModes u) const {
  const ConstModes exact = state(slice_length, slice);
  return exact.empty() ? NAN : instance_.distance(u, exact);
}

}  // namespace apint
