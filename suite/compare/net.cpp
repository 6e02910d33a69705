#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "suite/compare/rules.hpp"

namespace apint::gate {
namespace {

/// Half the width of the interval, as the logarithm of a factor.
double log_uncertainty(const PararealRun& run) {
  return std::log((*run.net_interval)[1] / (*run.net_interval)[0]) / 2;
}

/// The factor by which the best serial method became faster. The FFT baseline takes out a change
/// in the speed of the whole machine.
double serial_gain(const PararealRun& before, const PararealRun& after) {
  const auto fft = [](const RunBase& run) {
    return run.costs.value_or(CostMedians{}).fft_baseline;
  };
  return ratio(net_seconds(before).best_serial, net_seconds(after).best_serial).value_or(1) /
         ratio(fft(before), fft(after)).value_or(1);
}

}  // namespace

bool has_net_interval(const PararealRun& run) {
  return run.speedup.net > 0.0 && run.net_interval && (*run.net_interval)[0] > 0 &&
         (*run.net_interval)[0] <= (*run.net_interval)[1];
}

Finding judge_net(const RunPair& runs) {
  const PararealRun& old_run = runs.before.run;
  const PararealRun& new_run = runs.after.run;
  const double before = *old_run.speedup.net;
  const double after = *new_run.speedup.net;
  const double tolerance = 1 + runs.thresholds.cost / 2;
  const double noise = std::exp(std::hypot(log_uncertainty(old_run), log_uncertainty(new_run)));
  const double factor = std::max(tolerance, noise);
  Finding finding = judge_higher(net_quantity, before, after, factor);
  finding.note = fmt::format("spread {:.1f}%", 100 * (noise - 1));

  // A change is parareal's only if it remains with the serial method as fast as it was.
  const double gain = serial_gain(old_run, new_run);
  const GateVerdict of_parareal = judge_higher("", before, after * gain, factor).verdict;
  if (finding.verdict != GateVerdict::same && finding.verdict != of_parareal) {
    finding.verdict = GateVerdict::changed;
    finding.note = fmt::format("the serial method became {:.2f} times as {}",
                               std::max(gain, 1 / gain), gain > 1 ? "fast" : "slow");
  } else if (finding.verdict == GateVerdict::same && after * tolerance < before) {
    finding.verdict = GateVerdict::not_judged;
    finding.note += ": too noisy to tell; measure again on an idle machine";
  }
  return finding;
}

}  // namespace apint::gate
