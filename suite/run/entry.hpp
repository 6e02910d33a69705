#pragma once

/// The parts of a run's entry in the result (docs/results.md) that both kinds of run have.

#include <optional>

#include "suite/run/costs.hpp"
#include "suite/run/solution_measures.hpp"

namespace apint {

/// What is known before the work. The final state is NaN.
RunBase blank_entry(const Comm& comm, const Problem& problem, const RunSpec& run,
                    const Reference* reference);

/// One grade of a solver, counted from 0, as a solver of its own without lanes. By default the
/// last.
SolverSpec grade_alone(SolverSpec solver, std::size_t grade = SIZE_MAX);

/// The mean over the slices. For an adaptive method it comes from the work, and is NaN without any.
double steps_per_slice(const SolverSpec& solver, double slice_length, int slices, const Work& work);

SolverSummary summary_of(const Solver& solver, double slice_length, int slices, const Work& work);

void set_measures(RunBase& entry, const Measures& measures, const Reference* reference);
/// Collective. Only rank 0 gets the values.
void set_final_state(RunBase& entry, const Comm& comm, const ProblemSpec& spec,
                     const Problem& problem, ConstModes u);
void set_diverged(RunBase& entry, const RunSpec& run, std::optional<int> iteration, int slice);
void set_costs(RunBase& entry, CostSamples samples);

}  // namespace apint
