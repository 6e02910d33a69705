#include "suite/run/divergence.hpp"

#include <fmt/format.h>

#include <numbers>

namespace apint {
namespace {

bool corrects_mean(const SolverSpec& solver) {
  if (solver.nested)
    return corrects_mean(solver.nested->coarse) || corrects_mean(solver.nested->fine);
  return solver.averaging && solver.averaging->mean_correction;
}

/// For a solver that diverges by itself. `role` is "", "coarse " or "fine ".
std::string remedy_for(const SolverSpec& solver, const char* role) {
  if (solver.nested) return fmt::format("shorten the steps of the {}solver's own level", role);
  if (corrects_mean(solver)) {
    return "it blew up, or its mean correction did not settle, which needs waves that are fast "
           "beside "
           "the nonlinear term; lengthen the window of the correction or shorten the step";
  }
  if (solver.method.adaptive) return fmt::format("lower the {}tolerance", role);
  return fmt::format("the {}step is too long for {}; shorten it{}", role, solver.method.name,
                     solver.averaging ? ", or lengthen the window of the average" : "");
}

/// Each solver is stable by itself, so the coarse one is too far from the fine one.
std::string remedy_for_iteration(const RunSpec& run) {
  const SolverSpec& coarse = run.coarse.value();
  const std::string start = "the coarse solver is too far from the fine one; ";
  if (corrects_mean(coarse)) return remedy_for(coarse, "coarse ");
  const double step = std::min(coarse.step.at(0), run.slice_length);
  if (coarse.averaging) {
    return start + (coarse.averaging->window < step
                        ? "lengthen its window to at least its step, or shorten the coarse step"
                        : "shorten the coarse step, or its window");
  }
  const bool skips_waves = step * run.problem->fastest_rate > std::numbers::pi;
  return start + "shorten the coarse step" +
         (skips_waves ? ", or give it \"averaging\", since it steps over the fastest waves" : "");
}

std::string remedy(const Divergence& at, const RunSpec& run, const Findings& findings) {
  const Reference* reference = findings.reference;
  // A numerical solution may pass a blow-up by a slice, or come to it one early.
  if (reference != nullptr &&
      reference->summary().diverged_at.value_or(HUGE_VAL) <= at.time + 1.5 * run.slice_length) {
    return findings.is_unresolved
               ? "so does the reference, after the grid has stopped resolving it; use more "
                 "grid_points, and if that does not delay it, the equation itself blows up"
               : "so does the reference, so the equation itself blows up; check its signs and "
                 "parameters, or shorten the run";
  }
  std::string text;
  if (!at.iteration) {
    text = remedy_for(run.fine, run.coarse ? "fine " : "");
  } else if (*at.iteration == 0) {
    text = remedy_for(run.coarse.value(), "coarse ");
  } else if (findings.serial_fine_diverged_slice) {
    text = "the fine solver diverges by itself too";
  } else {
    text = remedy_for_iteration(run);
    if (*at.iteration <= std::ssize(run.fine.earlier))
      text += "; or that iteration's fine step is too long";
  }
  if (findings.is_unresolved)
    text += ". The grid does not resolve the solution either; use more grid_points";
  if (reference == nullptr) text += ". A reference would tell whether the equation itself blows up";
  return text;
}

}  // namespace

std::string describe_divergence(const Divergence& at, const RunSpec& run,
                                const Findings& findings) {
  return fmt::format("diverged{} in slice {}, by t = {:g}: {}",
                     at.iteration ? fmt::format(" in iteration {},", *at.iteration) : "", at.slice,
                     at.time, remedy(at, run, findings));
}

}  // namespace apint
