#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "suite/compare/rules.hpp"

namespace apint::gate {
namespace {

/// A change counts once it is this many standard errors large.
constexpr double standard_errors = 3;

double quantile_of(std::vector<double> values, double fraction) {
  std::sort(values.begin(), values.end());
  const double position = fraction * static_cast<double>(values.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const std::size_t above = std::min(below + 1, values.size() - 1);
  return std::lerp(values[below], values[above], position - std::floor(position));
}

std::vector<double> cost_samples(const Json& run, const std::string& name) {
  std::vector<double> samples;
  for (const Json& sample : at(run, "timing.samples." + name)) {
    if (const auto seconds = number_at(sample, ""); seconds > 0) samples.push_back(*seconds);
  }
  return samples;
}

struct CostRatio {
  double value;
  double spread = 0;  ///< The standard error of its logarithm.
};

/// The median of the ratios of samples taken side by side, in which a slow spell cancels.
std::optional<CostRatio> sampled_ratio(const Json& run, const std::string& numerator,
                                       const std::string& denominator) {
  const std::vector<double> above = cost_samples(run, numerator);
  const std::vector<double> below = cost_samples(run, denominator);
  std::vector<double> logs(std::min(above.size(), below.size()));
  if (logs.empty()) return std::nullopt;
  for (std::size_t j = 0; j < logs.size(); ++j) logs[j] = std::log(above[j]) - std::log(below[j]);
  const double centre = quantile_of(logs, 0.5);
  for (double& value : logs) value = std::abs(value - centre);
  // For normal noise σ is 1.483 median absolute deviations, and a median's error 1.253 σ/√n.
  return CostRatio{std::exp(centre), 1.483 * 1.253 * quantile_of(logs, 0.5) /
                                         std::sqrt(static_cast<double>(logs.size()))};
}

std::optional<CostRatio> stated_ratio(const Json& run, const std::string& numerator,
                                      const std::string& denominator) {
  const auto above = number_at(run, numerator);
  const auto below = number_at(run, denominator);
  return above > 0 && below > 0 ? std::optional(CostRatio{*above / *below}) : std::nullopt;
}

/// False if there are no samples, or if the stated cost is not their median.
bool samples_back(const Json& run, const std::string& name) {
  const std::vector<double> samples = cost_samples(run, name);
  const auto stated = number_at(run, "timing.costs." + name);
  return !samples.empty() && (!stated || std::abs(*stated / quantile_of(samples, 0.5) - 1) < 0.01);
}

class CostRules {
 public:
  CostRules(const RunPair& runs, Findings& findings)
      : runs_(&runs), findings_(&findings), factor_(1 + runs.thresholds.cost) {}

  void apply() {
    const Findings fine = ratios("fine_step", "fft_baseline");
    Findings coarse = ratios("coarse_slice", "fine_step");
    const Findings coarse_alone = ratios("coarse_slice", "fft_baseline");
    // A faster fine solver raises τc/τf and lowers every speedup, and is still an improvement.
    if (any(fine, Verdict::improved) && !any(coarse_alone, Verdict::regression)) {
      for (Finding& finding : coarse) excuse(finding, "the fine solver became faster");
    }
    findings_->insert(findings_->end(), fine.begin(), fine.end());
    findings_->insert(findings_->end(), coarse.begin(), coarse.end());

    for (const char* model : {"speedup.measured_cost_model", "speedup.pipelined_model"}) {
      auto [finding, explained] =
          speedup(model, "timing.costs.coarse_slice", "timing.costs.fine_step");
      if (!finding) continue;
      if (explained && !any(coarse, Verdict::regression)) {
        excuse(*finding, "it follows from the costs, which pass");
      }
      findings_->push_back(std::move(*finding));
    }
    seconds();
  }

 private:
  static bool any(const Findings& findings, Verdict verdict) {
    return std::any_of(findings.begin(), findings.end(),
                       [&](const Finding& finding) { return finding.verdict == verdict; });
  }

  static void excuse(Finding& finding, const std::string& reason) {
    if (finding.verdict != Verdict::regression) return;
    finding.verdict = Verdict::changed;
    finding.note = reason;
  }

  void judge_ratio(const std::string& quantity, std::optional<CostRatio> before,
                   std::optional<CostRatio> after, Findings& findings) const {
    if (!before || !after) return;
    const double noise = std::exp(standard_errors * std::hypot(before->spread, after->spread));
    const double factor = std::max(factor_, noise);
    Finding finding = judge_lower(quantity, before->value, after->value, before->value / factor,
                                  before->value * factor);
    if (noise > 1) finding.note = fmt::format("spread {:.1f}%", 100 * (noise - 1));
    if (finding.verdict == Verdict::same && after->value > before->value * factor_) {
      finding.verdict = Verdict::not_judged;
      finding.note += ": too noisy to tell; measure again on an idle machine";
    }
    findings.push_back(std::move(finding));
  }

  /// From the samples, and also as stated wherever the two do not tell the same story.
  [[nodiscard]] Findings ratios(const std::string& above, const std::string& below) const {
    Findings findings;
    const std::string quantity = above + " / " + below;
    judge_ratio(quantity, sampled_ratio(runs_->before, above, below),
                sampled_ratio(runs_->after, above, below), findings);
    const auto backed = [&](const Json& run) {
      return samples_back(run, above) && samples_back(run, below);
    };
    if (!backed(runs_->before) || !backed(runs_->after)) {
      const auto stated = [&](const Json& run) {
        return stated_ratio(run, "timing.costs." + above, "timing.costs." + below);
      };
      judge_ratio(quantity + " as stated", stated(runs_->before), stated(runs_->after), findings);
    }
    return findings;
  }

  struct Speedup {
    std::optional<Finding> finding;
    bool explained;  ///< The times that it is made from account for any fall.
  };

  /// A speedup falls at most as the ratio of two times grows. That much is judged through those
  /// times; a fall beyond it is a regression in its own right.
  [[nodiscard]] Speedup speedup(const std::string& path, const std::string& above,
                                const std::string& below) const {
    const auto before = number_at(runs_->before, path);
    const auto after = number_at(runs_->after, path);
    if (!before || !after) return {std::nullopt, false};
    const auto old_ratio = stated_ratio(runs_->before, above, below);
    const auto new_ratio = stated_ratio(runs_->after, above, below);
    const double growth = old_ratio && new_ratio ? new_ratio->value / old_ratio->value : 1;
    return {judge_higher(path, *before, *after, factor_),
            *after * std::max(1.0, growth) * factor_ >= *before};
  }

  void seconds() {
    const auto before = number_at(runs_->before, "timing.wall");
    const auto after = number_at(runs_->after, "timing.wall");
    std::string refusal;
    if (!same_machine(runs_->baseline, runs_->candidate)) {
      refusal = "seconds from different machines";
    } else if (at(runs_->baseline, "provenance.ranks") !=
               at(runs_->candidate, "provenance.ranks")) {
      refusal = "seconds on different numbers of ranks";
    } else if (at(runs_->before, "timing.resumed") == true ||
               at(runs_->after, "timing.resumed") == true) {
      refusal = "seconds of a resumed run";
    } else if (!runs_->thresholds.seconds) {
      refusal = "seconds depend on the load; see --seconds-tolerance";
    }
    bool regressed = false;
    if (before && after && refusal.empty()) {
      const double factor = 1 + *runs_->thresholds.seconds;
      findings_->push_back(
          judge_lower("timing.wall", *before, *after, *before / factor, *before * factor));
      regressed = findings_->back().verdict == Verdict::regression;
    } else if (before && after) {
      findings_->push_back({"timing.wall", Verdict::not_judged, before, after, {}, refusal});
    }
    auto [measured, explained] = speedup("speedup.measured", "timing.wall", "timing.serial_fine");
    if (!measured) return;
    if (explained && !refusal.empty()) {
      *measured = {
          measured->quantity, Verdict::not_judged, measured->before, measured->after, {}, refusal};
    } else if (explained && !regressed) {
      excuse(*measured, "the serial fine solver became faster");
    }
    findings_->push_back(std::move(*measured));
  }

  const RunPair* runs_;
  Findings* findings_;
  double factor_;
};

}  // namespace

bool same_machine(const Json& baseline, const Json& candidate) {
  const auto agree = [&](const char* path) { return at(baseline, path) == at(candidate, path); };
  return !at(baseline, "provenance.machine").is_null() && agree("provenance.machine") &&
         agree("provenance.cpu");
}

void compare_costs(const RunPair& runs, Findings& findings) {
  CostRules(runs, findings).apply();
}

}  // namespace apint::gate
