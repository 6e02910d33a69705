#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "suite/compare/rules.hpp"

namespace apint::gate {
namespace {

/// A change counts once it is this many standard errors large.
constexpr double standard_errors = 3;

struct Cost {
  const char* name;
  Number Costs<Number>::*stated;
  Numbers CostSamples::*samples;

  [[nodiscard]] Number stated_in(const RunBase& run) const {
    return run.costs ? *run.costs.*stated : std::nullopt;
  }
  [[nodiscard]] Numbers samples_in(const RunBase& run) const {
    Numbers all = run.samples.value_or(CostSamples{}).*samples;
    std::erase_if(all, [](double seconds) { return !(seconds > 0); });
    return all;
  }
  /// False if there are no samples, or if the stated cost is not their median.
  [[nodiscard]] bool matches_samples_in(const RunBase& run) const {
    const Numbers all = samples_in(run);
    return !all.empty() &&
           (!stated_in(run) || std::abs(*stated_in(run) / median_of(all) - 1) < 0.01);
  }
};
constexpr Cost fft{"fft_baseline", &Costs<Number>::fft_baseline, &CostSamples::fft_baseline};
constexpr Cost fine_step{"fine_step", &Costs<Number>::fine_step, &CostSamples::fine_step};
constexpr Cost coarse_slice{"coarse_slice", &Costs<Number>::coarse_slice,
                            &CostSamples::coarse_slice};

struct CostRatio {
  Number value{};
  double spread = 0;  ///< The standard error of its logarithm.
};

/// The median of the ratios of samples taken side by side, in which a slow spell cancels.
CostRatio sampled_ratio(const RunBase& run, const Cost& numerator, const Cost& denominator) {
  const Numbers above = numerator.samples_in(run);
  const Numbers below = denominator.samples_in(run);
  Numbers logs(std::min(above.size(), below.size()));
  if (logs.empty()) return {};
  for (std::size_t j = 0; j < logs.size(); ++j) logs[j] = std::log(above[j] / below[j]);
  const double centre = median_of(logs);
  Numbers deviations;
  for (const double value : logs) deviations.push_back(std::abs(value - centre));
  // For normal noise σ is 1.483 median absolute deviations, and a median's error 1.253 σ/√n.
  return {std::exp(centre),
          1.483 * 1.253 * median_of(deviations) / std::sqrt(static_cast<double>(logs.size()))};
}

class CostRules {
 public:
  CostRules(const RunPair& runs, Findings& findings)
      : runs_(&runs),
        old_(&runs.before.run),
        new_(&runs.after.run),
        findings_(&findings),
        factor_(1 + runs.thresholds.cost) {}

  void apply() {
    const Findings fine = ratios(fine_step, fft);
    Findings coarse = ratios(coarse_slice, fine_step);
    // A faster fine solver raises τc/τf and lowers every speedup, and is still an improvement.
    if (any(fine, GateVerdict::improved) &&
        !any(ratios(coarse_slice, fft), GateVerdict::regression)) {
      for (Finding& finding : coarse) downgrade_to_change(finding, "the fine solver became faster");
    }
    findings_->insert(findings_->end(), fine.begin(), fine.end());
    findings_->insert(findings_->end(), coarse.begin(), coarse.end());
    const double cost_growth = growth([](const PararealRun& run) {
      return ratio(coarse_slice.stated_in(run), fine_step.stated_in(run));
    });
    for (const auto& [name, model] :
         {std::pair("measured_cost_model", &Speedups::measured_cost_model),
          {"pipelined_model", &Speedups::pipelined_model}}) {
      if (speedup(name, model, cost_growth) && !any(coarse, GateVerdict::regression)) {
        downgrade_to_change(findings_->back(), "it follows from the costs, which pass");
      }
    }
    measured("measured", &Speedups::measured, "timing.wall",
             [](const PararealRun& run) { return std::pair(run.wall, run.serial_fine); });
    net();
    measured("net_model", &Speedups::net_model, "", [](const PararealRun& run) {
      return std::pair(whole_seconds(run.fastest_wall, run.setup), best_serial_seconds(run));
    });
    // A step in lanes has no samples, so a slower one shows in the seconds alone.
    if (const Count before = old_->fine.lanes; before > 1 && is_alike()) {
      const auto lanes = static_cast<double>(new_->fine.lanes.value_or(1));
      findings_->push_back(
          judge_higher("solvers.fine.lanes", static_cast<double>(*before), lanes, 1));
    }
  }

 private:
  void judge_ratio(const std::string& quantity, CostRatio before, CostRatio after,
                   Findings& findings) const {
    if (!before.value || !after.value) return;
    const double noise = std::exp(standard_errors * std::hypot(before.spread, after.spread));
    const double factor = std::max(factor_, noise);
    Finding& finding = findings.emplace_back(judge_lower(
        quantity, *before.value, *after.value, *before.value / factor, *before.value * factor));
    if (noise > 1) finding.note = fmt::format("spread {:.1f}%", 100 * (noise - 1));
    if (finding.verdict == GateVerdict::same && after.value > *before.value * factor_) {
      finding.verdict = GateVerdict::not_judged;
      finding.note += ": too noisy to tell; measure again on an idle machine";
    }
  }

  /// Judges the ratio of the samples, and also that of the stated costs if those are not the
  /// medians of the samples.
  [[nodiscard]] Findings ratios(const Cost& above, const Cost& below) const {
    Findings findings;
    const std::string quantity = fmt::format("{} / {}", above.name, below.name);
    judge_ratio(quantity, sampled_ratio(*old_, above, below), sampled_ratio(*new_, above, below),
                findings);
    const auto consistent = [&](const RunBase& run) {
      return above.matches_samples_in(run) && below.matches_samples_in(run);
    };
    if (!consistent(*old_) || !consistent(*new_)) {
      judge_ratio(quantity + " as stated", {ratio(above.stated_in(*old_), below.stated_in(*old_))},
                  {ratio(above.stated_in(*new_), below.stated_in(*new_))}, findings);
    }
    return findings;
  }

  /// By what factor a quantity has grown; at least 1.
  [[nodiscard]] double growth(const auto& quantity) const {
    return std::max(1.0, ratio(quantity(*new_), quantity(*old_)).value_or(1));
  }

  /// Adds a finding on a speedup, if both runs have it. `slower` is the growth of the times that it
  /// is computed from. Returns true if that growth explains the new value, so that the caller may
  /// judge those times instead.
  bool speedup(const std::string& name, Number Speedups::*value, double slower) {
    const Number before = old_->speedup.*value;
    const Number after = new_->speedup.*value;
    if (!before || !after) return false;
    findings_->push_back(judge_higher("speedup." + name, *before, *after, factor_));
    return *after * slower * factor_ >= *before;
  }

  [[nodiscard]] bool is_alike() const {
    return like_machines(runs_->before.result.provenance, runs_->after.result.provenance);
  }

  /// Why the times of the two runs cannot be compared at all; empty if they can.
  [[nodiscard]] std::string why_unlike_times() const {
    if (!is_alike()) return "seconds from different machines";
    if (runs_->before.result.provenance.ranks != runs_->after.result.provenance.ranks)
      return "seconds on different numbers of ranks";
    return old_->resumed || new_->resumed ? "seconds of a resumed run" : "";
  }

  [[nodiscard]] std::string why_not_seconds() const {
    std::string reason = why_unlike_times();
    if (!reason.empty() || runs_->thresholds.seconds) return reason;
    return "seconds depend on the load; see --seconds-tolerance";
  }

  /// `net` is judged by its intervals where it can be, and otherwise as the other speedups are.
  void net() {
    const std::size_t first = findings_->size();
    measured("net", &Speedups::net, "timing.wall with set-up", [](const PararealRun& run) {
      const NetSeconds seconds = net_seconds(run);
      return std::pair(seconds.parareal, seconds.best_serial);
    });
    if (findings_->size() == first || findings_->back().quantity != net_quantity) return;
    if (!why_unlike_times().empty()) return;
    Finding& finding = findings_->back();
    if (has_net_interval(*old_) && has_net_interval(*new_)) {
      finding = judge_net(*runs_);
    } else if (finding.verdict == GateVerdict::not_judged) {
      finding.note =
          fmt::format(R"(the {} has no interval, since its seconds have too few "repeats")",
                      has_net_interval(*old_) ? "new result" : "baseline");
    }
  }

  /// A speedup that is a ratio of `times`, parareal's and the serial ones. Parareal's are judged
  /// too, if `seconds` names them.
  void measured(const std::string& name, Number Speedups::*value, const std::string& seconds,
                const auto& times) {
    const Number before = times(*old_).first;
    const Number after = times(*new_).first;
    const std::string reason = why_not_seconds();
    const double factor = 1 + runs_->thresholds.seconds.value_or(0);
    const bool regressed = before && after > *before * factor;
    if (before && after && !seconds.empty()) {
      findings_->push_back(
          reason.empty() ? judge_lower(seconds, *before, *after, *before / factor, *before * factor)
                         : Finding{seconds, GateVerdict::not_judged, before, after, {}, reason});
    }
    if (!speedup(name, value,
                 growth([&](const PararealRun& run) { return std::apply(ratio, times(run)); })))
      return;
    Finding& finding = findings_->back();
    if (!reason.empty())
      finding = {
          finding.quantity, GateVerdict::not_judged, finding.before, finding.after, {}, reason};
    if (!regressed) downgrade_to_change(finding, "the serial solver became faster");
  }

  const RunPair* runs_;
  const PararealRun *old_, *new_;
  Findings* findings_;
  double factor_;
};

}  // namespace

void compare_costs(const RunPair& runs, Findings& findings) {
  CostRules(runs, findings).apply();
}

}  // namespace apint::gate
