#include "suite/run/judge.hpp"

#include <fmt/format.h>

#include "libcore/driver/slices.hpp"

namespace apint {
namespace {

bool corrects_mean(const SolverSpec& solver) {
  if (solver.nested)
    return corrects_mean(solver.nested->coarse) || corrects_mean(solver.nested->fine);
  return solver.averaging && solver.averaging->mean_correction;
}

std::string describe(const Divergence& at, const RunSpec& run) {
  std::string text = fmt::format(
      "diverged{} in slice {}, by t = {:g}",
      at.iteration ? fmt::format(" in iteration {},", *at.iteration) : "", at.slice, at.time);
  if (corrects_mean(run.fine) || (run.coarse && corrects_mean(*run.coarse))) {
    text +=
        ": it blew up, or its mean correction did not settle, which needs waves that are fast "
        "beside the nonlinear term; lengthen the window of the correction or shorten the step";
  }
  return text;
}

void warn_about_reference(const RunBase& entry, const Reference& reference, Warnings& warnings) {
  const double accuracy = reference.accuracy();
  const Number asked = reference.asked_accuracy();
  const bool is_as_asked = asked && accuracy <= *asked;
  if (entry.error_below_reference_accuracy && is_as_asked) {
    warnings.push_back(
        fmt::format("the error cannot be measured: the reference is only accurate to {:.1e}; ask "
                    "for a smaller \"accuracy\" of the reference",
                    accuracy));
  } else if (entry.error_below_reference_accuracy && accuracy > 1e-7) {
    warnings.push_back(fmt::format(
        "the error cannot be measured: the solution is so sensitive that the reference is only "
        "accurate to {:.1e} for t ≤ {:g}; shorten the runs on this problem",
        accuracy, reference.summary().checked_until.value_or(0)));
  } else if (asked && !is_as_asked) {
    warnings.push_back(
        fmt::format("the reference is only accurate to {:.1e}, where {:g} was asked for: rounding "
                    "allows no more on this interval",
                    accuracy, *asked));
  }
}

/// What holds for both kinds of run.
Warnings judge_solution(const RunBase& entry, const RunSpec& run, const Findings& findings) {
  Warnings warnings = run.problem->warnings;
  const Reference* reference = findings.reference;
  if (const Number time = reference != nullptr ? reference->summary().diverged_at : Number();
      time && *time <= run.duration()) {
    warnings.push_back(fmt::format(
        "the reference solution blows up by t = {:g}, so there is no error against it", *time));
  }
  if (const std::optional<int> slice = findings.serial_fine_diverged_slice) {
    warnings.push_back(fmt::format("the serial fine solve diverged in slice {}, by t = {:g}",
                                   *slice, (*slice + 1) * run.slice_length));
  }
  if (entry.divergence) warnings.push_back(describe(*entry.divergence, run));
  if (reference != nullptr) warn_about_reference(entry, *reference, warnings);
  if (findings.is_unresolved) {
    warnings.push_back(fmt::format(
        "the grid does not resolve the solution: the waves that it lacks are about {:.2g} of its "
        "size, which the error in time does not show; use more grid_points",
        entry.spectral_tail.value_or(HUGE_VAL)));
  }
  return warnings;
}

/// Warns if the error is so large that the speedups mean nothing.
void warn_about_wrong_answer(const PararealRun& entry, int exact_after, Warnings& warnings) {
  constexpr double wrong = 0.05;
  const Iterate& last = entry.history.back();
  const Number update = last.iteration == exact_after ? 0 : last.update;
  // The best measure that there is.
  for (const auto& [size, what] :
       {std::pair(entry.error_below_reference_accuracy ? Number() : entry.error, "the error"),
        std::pair(last.error_vs_fine, "the error against the fine solution"),
        std::pair(update, "no error was measured, and the last update")}) {
    if (!size) continue;
    if (*size > wrong) {
      warnings.push_back(
          fmt::format("{} is {:.2g}, so the speedups are those of a wrong answer", what, *size));
    }
    return;
  }
  warnings.emplace_back(
      "neither an error nor an update was measured, so the speedups may be those of a wrong "
      "answer");
}

/// Warns where the history shows that the answer is not what the user will take it for.
void warn_about_convergence(const PararealRun& entry, const RunSpec& run, int exact_after,
                            Warnings& warnings) {
  const std::vector<Iterate>& history = entry.history;
  const int last = entry.iterations.value();
  const auto warn = [&](const std::string& text) { warnings.push_back(text); };
  if (last == exact_after) return;

  const Number update = history.back().update;
  const Number error = history.back().error_vs_fine;
  if (entry.status == Status::not_converged) {
    warn(fmt::format("not converged: the tolerance is {:g}, and {}", *run.tolerance,
                     update ? fmt::format("the update is {:.2e} in iteration {}", *update, last)
                            : "no update was measured"));
  } else if (run.tolerance && error && *error > *run.tolerance && *error > 1e-13) {
    warn(fmt::format(
        "the update met the tolerance of {:g} in iteration {}, but the error against the fine "
        "solution is {:.2e}: the coarse solver corrects too little for the update to measure the "
        "error",
        *run.tolerance, last, *error));
  } else if (const Number before = last > 0 ? history[last - 1].update : Number();
             run.tolerance && !error && update > 1e-13 && !(before && *update <= *before / 2)) {
    warn(fmt::format(
        "the update met the tolerance in iteration {} without having been seen to "
        "shrink quickly, so the error may be much larger; check with \"serial_fine\": true",
        last));
  }
  if (last <= (error ? 0 : 1)) return;
  const Number from = error ? history[0].error_vs_fine : history[1].update;
  if (const Number to = error ? error : update; to > 1e-10 && to >= from) {
    warn(
        fmt::format("iterating does not help: {} went from {:.2e} to {:.2e}, so the speedups are "
                    "those of a wrong answer",
                    error ? "error_vs_fine" : "update", from.value_or(HUGE_VAL), *to));
  }
}

}  // namespace

Warnings judge(const SerialRun& entry, const RunSpec& run, const Findings& findings) {
  return judge_solution(entry, run, findings);
}

Warnings judge(const PararealRun& entry, const RunSpec& run, const Findings& findings) {
  Warnings warnings = judge_solution(entry, run, findings);
  if (entry.status == Status::diverged) return warnings;
  const int grades = static_cast<int>(run.fine.earlier.size()) + 1;
  const int exact_after = exact_iteration(run.slices, grades);
  warn_about_convergence(entry, run, exact_after, warnings);
  warn_about_wrong_answer(entry, exact_after, warnings);
  return warnings;
}

}  // namespace apint
