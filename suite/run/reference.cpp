#include "suite/run/reference.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "suite/run/reference_solve.hpp"

namespace apint {

Reference::SliceEnds::SliceEnds(Trajectory empty, Checkpoint& checkpoint, std::size_t number,
                                bool restore)
    : states(std::move(empty)),
      section(checkpoint, fmt::format("reference/{}", number), states, restore) {}

Reference::Reference(const Comm& comm, const InitialValueProblem& ivp, const Descriptor& descriptor,
                     std::size_t position, Checkpoint& checkpoint, Progress& progress)
    : ivp_(ivp), position_(position), asked_accuracy_(descriptor.reference_accuracy) {
  SavedWork& saved = checkpoint.saved();
  const bool is_finished = position < saved.references.size();
  const bool is_begun = is_finished || saved.stage.reference;
  std::map<double, int> slices;
  for (const RunSpec& run : descriptor.runs) {
    if (run.problem.get() != &ivp_.spec) continue;
    slices[run.slice_length] = std::max(slices[run.slice_length], run.slices);
  }
  std::vector<OutputTime> times;
  for (const auto& [length, count] : slices) {
    SliceEnds& ends = ends_
                          .try_emplace(length, Trajectory(comm, count, ivp.problem.modes()),
                                       checkpoint, ends_.size(), is_begun)
                          .first->second;
    for (int n = 0; n < count; ++n) times.push_back({(n + 1) * length, &ends.states, n});
  }
  if (!is_finished) {
    std::ranges::stable_sort(times, {}, &OutputTime::time);
    saved.references.push_back(
        solve_reference(comm, ivp, times, descriptor.reference_accuracy, checkpoint, progress));
    saved.stage = {};
    checkpoint.pause(true);
  }
  summary_ = saved.references[position];
  fields_ = saved.reference_fields;
  for (auto& [length, ends] : ends_) {
    int known = 0;
    for (; known < ends.states.slices() && is_known(length, known); ++known) {
      if (ends.states.holds(known))
        largest_ = std::max(largest_, max_norm(parts_of(ends.states[known])));
    }
    ends.start_sizes = start_sizes(comm, ivp, ends.states, known);
  }
  largest_ = comm.max(largest_);
}

bool Reference::is_known(double slice_length, int slice) const {
  return (slice + 1) * slice_length < summary_.diverged_at.value_or(HUGE_VAL);
}

ConstModes Reference::state(double slice_length, int slice) const {
  if (!is_known(slice_length, slice)) return {};
  return ends_.at(slice_length).states[slice];
}

double Reference::error(double slice_length, int slice, ConstModes u) const {
  const ConstModes exact = state(slice_length, slice);
  return exact.empty() ? NAN : ivp_.distance(u, exact, start_size(slice_length, slice));
}

}  // namespace apint
