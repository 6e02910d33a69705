#include "suite/run/entry.hpp"

#include "suite/run/spectral_tail.hpp"

namespace apint {

RunBase blank_entry(const Comm& comm, const Problem& problem, const RunSpec& run,
                    const Reference* reference) {
  RunBase entry{.name = run.name,
                .group = run.group,
                .equation = run.problem->type.description,
                .epsilon = run.problem->epsilon(),
                .slices = run.slices,
                .slice_length = run.slice_length,
                .duration = run.duration(),
                .ranks = comm.size(),
                .headline = run.headline,
                .notes = aliasing_notes(run)};
  if (reference != nullptr) entry.reference = reference->position();
  for (const Axis& axis : problem.axes) {
    GridAxis& along =
        entry.grid.emplace_back(GridAxis{axis.name, axis.points.size(), axis.points.front()});
    if (const Number spacing = spacing_of(axis))
      along.period = *spacing * static_cast<double>(along.points);
  }
  set_final_state(entry, comm, *run.problem, problem, {});
  return entry;
}

SolverSpec grade_alone(SolverSpec solver, std::size_t grade) {
  if (grade < solver.earlier.size()) {
    solver.step = solver.earlier[grade].step;
    solver.tolerance = solver.earlier[grade].tolerance;
  }
  solver.earlier.clear();
  solver.lanes = false;
  return solver;
}

double steps_per_slice(const SolverSpec& solver, double slice_length, int slices,
                       const Work& work) {
  if (!solver.method.adaptive) return solver.step.counts(slice_length, slices).mean;
  return static_cast<double>(solver.averaging ? work.averaged : work.nonlinear) /
         solver.method.stages / static_cast<double>(work.solves);
}

SolverSummary summary_of(const Solver& solver, double slice_length, int slices, const Work& work) {
  const SolverSpec& spec = solver.spec();
  const double steps = steps_per_slice(spec, slice_length, slices, work);
  SolverSummary summary{.method = spec.method.name,
                        .adaptive = spec.method.adaptive,
                        .steps_per_slice = if_finite(steps),
                        .step = if_finite(slice_length / steps),
                        .solves = work.solves};
  if (const auto& average = solver.average()) {
    const bool has_terms = average->evaluation == Evaluation::triads;
    const TermCounts terms = has_terms ? average->count_terms() : TermCounts{};
    summary.averaging = {.evaluation = has_terms ? AverageBy::triads : AverageBy::quadrature,
                         .evaluations = work.averaged,
                         .terms = has_terms ? Count(terms.kept) : Count(),
                         .terms_total = Count(terms.total),
                         .samples = spec.averaging->samples,
                         .alias_free_samples = if_finite(alias_free_samples(
                             fastest_rate(solver.problem()), spec.averaging->window))};
  }
  return summary;
}

void set_measures(RunBase& entry, const Measures& measures, const Reference* reference) {
  entry.mean_error = measures.mean_error;
  entry.spectral_tail = measures.spectral_tail;
  if (reference == nullptr) return;
  entry.error = if_finite(measures.error);
  if (!measures.field_errors.empty()) entry.field_errors = measures.field_errors;
  entry.error_below_reference_accuracy = reference->cannot_measure(measures.error);
}

void set_final_state(RunBase& entry, const Comm& comm, const ProblemSpec& spec,
                     const Problem& problem, ConstModes u) {
  const auto points = static_cast<std::ptrdiff_t>(problem.points());
  comm.on_root([&] {
    const Numbers values = u.empty() ? Numbers(problem.fields.size() * points, NAN)
                                     : with_background(spec, fields_of(problem, u));
    entry.final_state.clear();
    auto next = values.begin();
    for (const std::string& field : problem.fields) {
      entry.final_state.emplace_back(field, Numbers(next, next + points));
      next += points;
    }
  });
}

void set_diverged(RunBase& entry, const RunSpec& run, std::optional<int> iteration, int slice) {
  entry.status = Status::diverged;
  entry.divergence = {iteration, slice, (slice + 1) * run.slice_length};
}

void set_costs(RunBase& entry, CostSamples samples) {
  entry.costs =
      CostMedians{{if_finite(median(samples.fft_baseline)), if_finite(median(samples.fine_step)),
                   if_finite(median(samples.coarse_slice))}};
  entry.samples = std::move(samples);
}

}  // namespace apint
