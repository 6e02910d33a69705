#include "suite/run/run_entry.hpp"

#include <fmt/format.h>

#include "suite/run/spectral_tail.hpp"

namespace apint {
namespace {

bool corrects_mean(const SolverSpec& solver) {
  if (solver.nested)
    return corrects_mean(solver.nested->coarse) || corrects_mean(solver.nested->fine);
  return solver.averaging && solver.averaging->mean_correction;
}

}  // namespace

RunBase blank_entry(const Bench& bench, const RunSpec& run, const Reference* reference) {
  RunBase entry{.name = run.name,
                .group = run.group,
                .equation = run.problem->type.description,
                .epsilon = run.problem->epsilon(),
                .slices = run.slices,
                .slice_length = run.slice_length,
                .duration = run.duration(),
                .ranks = bench.comm.size(),
                .headline = run.headline,
                .warnings = run.problem->warnings,
                .notes = aliasing_notes(run)};
  if (reference != nullptr) {
    entry.reference = reference->position();
    if (const auto time = reference->summary().diverged_at; time && *time <= run.duration()) {
      entry.warnings.push_back(fmt::format(
          "the reference solution blows up by t = {:g}, so there is no error against it", *time));
    }
  }
  for (const Axis& axis : bench.instance.problem.axes) {
    GridAxis& along =
        entry.grid.emplace_back(GridAxis{axis.name, axis.points.size(), axis.points.front()});
    if (const Number spacing = spacing_of(axis))
      along.period = *spacing * static_cast<double>(along.points);
  }
  set_final_state(entry, bench, {});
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

double steps_per_slice(const SolverSpec& solver, double slice_length, const Work& work) {
  if (!solver.method.adaptive) return static_cast<double>(steps_in(slice_length, solver.step));
  return static_cast<double>(solver.averaging ? work.averaged : work.nonlinear) /
         solver.method.stages / static_cast<double>(work.solves);
}

SolverSummary summary_of(const Solver& solver, double slice_length, const Work& work) {
  const SolverSpec& spec = solver.spec();
  const double steps = steps_per_slice(spec, slice_length, work);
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

void set_error(RunBase& entry, double error, const Reference* reference) {
  if (reference == nullptr) return;
  entry.error = if_finite(error);
  entry.error_below_reference_accuracy = reference->cannot_measure(error);
  if (entry.error_below_reference_accuracy && reference->accuracy() > 1e-7) {
    entry.warnings.push_back(fmt::format(
        "the error cannot be measured: the solution is so sensitive that the reference is only "
        "accurate to {:.1e} for t ≤ {:g}; shorten the runs on this problem",
        reference->accuracy(), reference->summary().checked_until.value_or(0)));
  }
}

void set_final_state(RunBase& entry, const Bench& bench, ConstModes u) {
  const Problem& problem = bench.instance.problem;
  const auto points = static_cast<std::ptrdiff_t>(problem.points());
  bench.comm.on_root([&] {
    const Numbers values =
        u.empty() ? Numbers(problem.fields.size() * points, NAN) : fields_of(problem, u);
    entry.final_state.clear();
    auto next = values.begin();
    for (const std::string& field : problem.fields) {
      entry.final_state.emplace_back(field, Numbers(next, next + points));
      next += points;
    }
  });
}

void set_diverged(RunBase& entry, const RunSpec& run, std::optional<int> iteration, int slice) {
  const double time = (slice + 1) * run.slice_length;
  entry.status = Status::diverged;
  entry.divergence = {iteration, slice, time};
  entry.warnings.push_back(
      fmt::format("diverged{} in slice {}, by t = {:g}",
                  iteration ? fmt::format(" in iteration {},", *iteration) : "", slice, time));
  if (corrects_mean(run.fine) || (run.coarse && corrects_mean(*run.coarse))) {
    entry.warnings.back() +=
        ": it blew up, or its mean correction did not settle, which needs waves that are fast "
        "beside the nonlinear term; lengthen the window of the correction or shorten the step";
  }
}

void set_costs(RunBase& entry, CostSamples samples) {
  entry.costs =
      CostMedians{{if_finite(median(samples.fft_baseline)), if_finite(median(samples.fine_step)),
                   if_finite(median(samples.coarse_slice))}};
  entry.samples = std::move(samples);
}

}  // namespace apint
