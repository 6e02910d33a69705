#pragma once

/// The parts of a run's entry in the result (docs/results.md) that both kinds of run have.

#include <optional>

#include "suite/run/costs.hpp"
#include "suite/run/reference.hpp"

namespace apint {

/// Each is collective, goes on from the journal's stage if there is one, and returns the entry.
SerialRun run_serial(const Bench& bench, const RunSpec& run, const Reference* reference);
PararealRun run_parareal(const Bench& bench, const RunSpec& run, Reference* reference);

/// What is known before the work.
RunBase blank_entry(const Bench& bench, const RunSpec& run, const Reference* reference);

/// One grade of a solver, counted from 0, as a solver of its own without lanes. By default the
/// last.
SolverSpec grade_alone(SolverSpec solver, std::size_t grade = SIZE_MAX);

/// The mean, for an adaptive method; NaN if such a method has done no work.
double steps_per_slice(const SolverSpec& solver, double slice_length, const Work& work);

SolverSummary summary_of(const Solver& solver, double slice_length, const Work& work);
void set_error(RunBase& entry, double error, const Reference* reference);
void set_final_state(RunBase& entry, const Bench& bench, ConstModes u);
void set_diverged(RunBase& entry, const RunSpec& run, std::optional<int> iteration, int slice);
void set_costs(RunBase& entry, CostSamples samples);

}  // namespace apint
