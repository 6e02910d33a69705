#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "suite/compare/rules.hpp"

namespace apint::gate {
namespace {

/// An error of 1 or more comes from an instability, which amplifies rounding too.
constexpr double unstable_error_factor = 3;

Number reference_accuracy(const ComparedRun& compared) {
  return reference_accuracy(compared.result, compared.run);
}

/// The share of its interval over which a run's reference was checked.
double share_checked(const ComparedRun& compared) {
  if (!compared.run.reference || !reference_accuracy(compared)) return 1;
  const ReferenceSummary& reference = compared.result.references[*compared.run.reference];
  return reference.checked_until && reference.duration > 0.0
             ? *reference.checked_until / *reference.duration
             : 1;
}

Number last_error_vs_fine(const PararealRun& run) {
  return run.history.empty() ? std::nullopt : run.history.back().error_vs_fine;
}

class AccuracyRules {
 public:
  explicit AccuracyRules(const RunPair& runs)
      : runs_(&runs),
        old_(&runs.before.run),
        new_(&runs.after.run),
        reference_(2 * reference_accuracy(runs.before).value_or(0)) {}

  bool apply(Findings& findings) {
    const bool is_regraded = history();
    allow_for(std::numeric_limits<std::size_t>::max());
    bool is_judged = false;
    if (old_->status != Status::diverged && new_->status != Status::diverged) {
      error("error", old_->error, new_->error, reference_);
      error("fine_error", old_->fine_error, new_->fine_error, reference_);
      error("mean_error", old_->mean_error, new_->mean_error, reference_);
      if (is_regraded || old_->history.size() != new_->history.size()) {
        // Fewer iterations are no improvement if they end further from the fine solution.
        error("last error_vs_fine", last_error_vs_fine(*old_), last_error_vs_fine(*new_), 0);
      }
      reference();
      is_judged = runs_->same_problem_and_interval && (final_state() || errors_are_known());
      if (!runs_->same_problem_and_interval)
        found_.push_back(
            remark("final_state", GateVerdict::not_judged, "another problem or interval"));
    }
    findings.insert(findings.end(), found_.begin(), found_.end());
    return is_judged && !any(found_, GateVerdict::regression);
  }

 private:
  /// Sets how far rounding may move the errors of one iteration. The allowance comes from the
  /// baseline, so that a new result cannot widen it. It uses that iteration's own tolerance, so
  /// that a loose early one does not widen it for later iterations.
  void allow_for(std::size_t iteration) {
    const auto tolerance = [](const Numbers& grades, std::size_t k) {
      return grades.empty() ? 0 : grades[std::clamp<std::size_t>(k, 1, grades.size()) - 1];
    };
    const RunSettings& settings = runs_->before.settings;
    const double fine = old_->fine.adaptive ? tolerance(settings.fine.tolerances, iteration) : 0;
    const double coarse = old_->coarse.adaptive ? tolerance(settings.coarse.tolerances, 1) : 0;
    const double fine_steps = old_->slices * old_->fine.steps_per_slice.value_or(1);
    const double coarse_steps = old_->slices * old_->coarse.steps_per_slice.value_or(1);
    adaptive_ = fine * fine_steps + coarse * coarse_steps;
    // Parareal converges no further than the tolerance of its fine solver.
    floor_ = runs_->thresholds.error_floor.value_or(
        std::numeric_limits<double>::epsilon() * (1000 + std::max(fine_steps, coarse_steps)) +
        (old_->history.empty() ? 0 : fine));
  }

  void error(const std::string& quantity, Number before, Number after, double reference) {
    if (!before || !after) return;
    const double b = *before;
    const double absolute = floor_ + reference + std::min(b, adaptive_);
    const double factor = std::max(1 + runs_->thresholds.error, b >= 1 ? unstable_error_factor : 1);
    found_.push_back(
        judge_lower(quantity, b, *after, (b - absolute) / factor, b * factor + absolute));
    if (b < floor_ + reference) {
      found_.back().note = b < floor_ ? "the baseline is at rounding level"
                                      : "the baseline is within the reference's accuracy";
    }
  }

  void iterates() {
    const bool was_diverged = old_->status == Status::diverged;
    if (!was_diverged && new_->status == Status::diverged) return;
    for (std::size_t k = 0; k < old_->history.size(); ++k) {
      const Iterate& before = old_->history[k];
      const Iterate after = k < new_->history.size() ? new_->history[k] : Iterate{};
      const std::string entry = fmt::format("history.{}", k);
      allow_for(k);
      if (was_diverged) {
        // How far a blow-up gets may turn on rounding. The iterates before it do not.
        if (before.error_vs_fine.value_or(1) >= 1) return;
        if (!after.error_vs_fine) found_.push_back(lost(entry, before.error_vs_fine));
      }
      error(entry + ".error_vs_fine", before.error_vs_fine, after.error_vs_fine, 0);
      error(entry + ".error_vs_reference", before.error_vs_reference, after.error_vs_reference,
            reference_);
      error(entry + ".update", before.update, after.update, 0);
    }
  }

  /// Returns whether the fine solver is graded in another way. That trades the accuracy of early
  /// iterates for work, and only the answer counts.
  bool history() {
    iterates();
    const SolverSettings& a = runs_->before.settings.fine;
    const SolverSettings& b = runs_->after.settings.fine;
    const auto differ = [](const Numbers& x, const Numbers& y) {
      return std::max(x.size(), y.size()) > 1 && x != y;
    };
    if (old_->status == Status::diverged ||
        !(differ(a.steps, b.steps) || differ(a.tolerances, b.tolerances)))
      return false;
    for (Finding& finding : found_)
      downgrade_to_change(finding, "other grades: the last errors are judged");
    return true;
  }

  /// Judges the reference's own accuracy, an estimate that is good to an order of magnitude. It is
  /// not judged if the new reference was checked over more of the interval than the baseline's.
  void reference() {
    const Number before = reference_accuracy(runs_->before);
    const Number after = reference_accuracy(runs_->after);
    if (!before || share_checked(runs_->before) < 0.99 * share_checked(runs_->after)) return;
    found_.push_back(after ? judge_lower("reference accuracy", *before, *after,
                                         *before / 10 - floor_, *before * 10 + floor_)
                           : lost("reference accuracy", before));
  }

  /// An error below the reference's accuracy is known only to be at most that accuracy. This
  /// suffices if the accuracy is within the tolerance for final states.
  [[nodiscard]] bool errors_are_known() const {
    return old_->error && new_->error &&
           !(old_->error_below_reference_accuracy && reference_ > runs_->thresholds.state);
  }

  /// Two solutions of one problem lie within the sum of their errors of each other. This finds a
  /// change in the equation itself, which the reference would follow. Returns whether it judged.
  bool final_state() {
    double size = 0;
    double distance = 0;
    bool has_values = false;
    for (const auto& [field, values] : old_->final_state) {
      const Numbers* others = value_named(new_->final_state, field);
      if (others == nullptr) continue;
      if (others->size() != values.size()) {
        found_.push_back({"values in final_state." + field, GateVerdict::regression, values.size(),
                          others->size()});
        return true;
      }
      for (std::size_t j = 0; j < values.size(); ++j) {
        size = std::fmax(size, std::abs(values[j]));
        distance = std::fmax(distance, std::abs((*others)[j] - values[j]));
        has_values = true;
      }
    }
    const Number old_gap = last_error_vs_fine(*old_);
    const Number new_gap = last_error_vs_fine(*new_);
    const bool known = errors_are_known();
    const double errors = known                ? *old_->error + *new_->error
                          : old_gap && new_gap ? *old_gap + *new_gap
                                               : 0;
    if (!has_values || errors >= 1) return false;
    const double noise = runs_->thresholds.state + (known ? floor_ + adaptive_ : 0);
    Finding& finding = found_.emplace_back(
        judge_lower("distance of final_state", 0, distance / (size > 0 ? size : 1), 0,
                    errors / (1 - errors) + (known ? reference_ : 0) + noise));
    if (finding.verdict == GateVerdict::same && finding.after > noise)
      finding.verdict = GateVerdict::changed;
    if (!known) finding.note = "no reference tells the errors; see --state-tolerance";
    finding.before.reset();
    return true;
  }

  const RunPair* runs_;
  const PararealRun *old_, *new_;
  double reference_;     ///< Allowed in errors against the reference.
  double floor_ = 0;     ///< Allowed in any error.
  double adaptive_ = 0;  ///< The most that adaptive solvers add to an error.
  Findings found_;
};

}  // namespace

bool compare_accuracy(const RunPair& runs, Findings& findings) {
  return AccuracyRules(runs).apply(findings);
}

}  // namespace apint::gate
