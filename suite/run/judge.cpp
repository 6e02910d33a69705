#include "suite/run/judge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "libcore/driver/slices.hpp"
#include "suite/run/divergence.hpp"

namespace apint {
namespace {

/// A field may have an error so many times `error` before that is worth a warning.
constexpr double far_worse = 100;

void warn_about_small_fields(const RunBase& entry, const Reference& reference, Warnings& warnings) {
  if (!entry.field_errors || !entry.error) return;
  std::vector<std::string> worse;
  for (std::size_t j = 0; j < entry.field_errors->size(); ++j) {
    const auto& [name, error] = (*entry.field_errors)[j];
    // Below a millionth it matters to no one, and near the reference's own error it is not known.
    if (error > std::max({far_worse * *entry.error, 1e-6, 10 * reference.accuracy(j)}))
      worse.push_back(fmt::format("{} is off by {:.2g} of its own size", name, *error));
  }
  if (worse.empty()) return;
  warnings.push_back(
      fmt::format("the error of {:.2g} is relative to the largest field, and {}; see field_errors",
                  *entry.error, fmt::join(worse, ", ")));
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
    const Divergence at{std::nullopt, *slice, (*slice + 1) * run.slice_length};
    warnings.push_back("the serial fine solve " + describe_divergence(at, run, findings));
  }
  if (entry.divergence) warnings.push_back(describe_divergence(*entry.divergence, run, findings));
  if (reference != nullptr) {
    warn_about_reference(entry, *reference, warnings);
    warn_about_small_fields(entry, *reference, warnings);
  }
  if (!findings.netcdf_failure.empty())
    warnings.push_back(findings.netcdf_failure + "; the run went on without its NetCDF file");
  if (findings.is_unresolved && !entry.divergence) {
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
