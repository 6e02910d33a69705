#include "suite/run/costs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "libcore/fft_baseline.hpp"

namespace apint {
namespace {

constexpr double sample_seconds = 4e-4;
constexpr double all_samples_seconds = 1;
constexpr int most_samples = 21;

/// Times the steps of a solver in calls no longer than a slice, and not much longer than a sample.
class StepTimer {
 public:
  StepTimer(const Comm& group, ConstModes initial, const SolverInUse& use)
      : initial_(initial), solver_(use.solver) {
    const SolverSpec& spec = solver_.spec();
    const auto take = [&](double steps) {
      steps_ = std::min(steps, use.steps_per_slice);
      const double length = steps_ * use.slice_length / use.steps_per_slice;
      propagator_ = solver_.propagator(
          length, spec.method.adaptive ? steps_in(length, spec.step) : std::llround(steps_));
    };
    // An adaptive method needs some steps to find their length.
    const double least = spec.method.adaptive ? 50 : 1;
    take(least);
    double step = group.from_root(sample());
    if (step < sample_seconds) step = group.from_root(sample());  // Now from a warm cache.
    const double wanted = std::clamp(std::ceil(sample_seconds / step), least, 1e5);
    take(wanted);
    calls_ = static_cast<int>(std::ceil(wanted / steps_));
    seconds_ = step * steps_ * calls_;
  }

  [[nodiscard]] double seconds() const { return seconds_; }

  /// Seconds for one step.
  double sample() {
    const SolverSpec& spec = solver_.spec();
    const auto evaluations = [&] {
      return spec.averaging ? solver_.evaluations().averaged : solver_.evaluations().nonlinear;
    };
    const std::int64_t before = evaluations();
    u_.resize(initial_.size());
    std::copy(initial_.begin(), initial_.end(), u_.begin());
    const double start = now();
    for (int call = 0; call < calls_; ++call) propagator_(u_, 0);
    const double took = now() - start;
    const double counted = static_cast<double>(evaluations() - before) / spec.method.stages;
    return took / (spec.method.adaptive ? std::max(counted, 1.0) : steps_ * calls_);
  }

 private:
  ConstModes initial_;
  const Solver& solver_;
  Propagator propagator_;
  State u_;
  double steps_ = 1, seconds_ = 0;
  int calls_ = 1;
};

double time_baseline(const FftBaseline& baseline) {
  constexpr int calls = 300;
  const double start = now();
  for (int call = 0; call < calls; ++call) baseline();
  return (now() - start) / calls;
}

CostSamples take_samples(const Comm& group, ConstModes initial, const SolverInUse& fine,
                         const SolverInUse* coarse) {
  // Only the coarse solver of parareal, or the solver of a serial run, is ever shared.
  std::optional<StepTimer> fine_timer, coarse_timer;
  if (coarse == nullptr) {
    fine_timer.emplace(group, initial, fine);
  } else {
    group.on_root([&] { fine_timer.emplace(Comm::alone(), initial, fine); });
    coarse_timer.emplace(group, initial, *coarse);
  }
  const double round =
      (fine_timer ? fine_timer->seconds() : 0) + (coarse_timer ? coarse_timer->seconds() : 0);
  const int rounds = group.from_root(static_cast<int>(std::clamp<double>(
      all_samples_seconds / round, round > all_samples_seconds ? 1 : 5, most_samples)));
  const FftBaseline baseline;
  CostSamples samples;
  for (int j = 0; j < rounds; ++j) {
    if (group.is_root()) samples.fft_baseline.push_back(time_baseline(baseline));
    if (coarse == nullptr) {
      group.barrier();
      samples.fine_step.push_back(fine_timer->sample());
      continue;
    }
    group.on_root([&] { samples.fine_step.push_back(fine_timer->sample()); });
    samples.coarse_slice.push_back(coarse_timer->sample() * coarse->steps_per_slice);
  }
  return samples;
}

}  // namespace

CostSamples sample_costs(const Comm& comm, const Comm& group, ConstModes initial,
                         const SolverInUse& fine, const SolverInUse* coarse) {
  CostSamples samples;
  comm.together([&] {
    if (comm.rank() == group.rank()) samples = take_samples(group, initial, fine, coarse);
  });
  for (auto* list : {&samples.fft_baseline, &samples.fine_step, &samples.coarse_slice}) {
    list->resize(comm.from_root(list->size()));
    comm.broadcast(std::as_writable_bytes(std::span(*list)));
  }
  return samples;
}

double quiet_step_seconds(ConstModes initial, const SolverInUse& use) {
  StepTimer timer(Comm::alone(), initial, use);
  return std::min(timer.sample(), timer.sample());
}

double coarse_slice_in_fine_steps(const CostSamples& samples) {
  std::vector<double> ratios = samples.coarse_slice;
  for (std::size_t j = 0; j < ratios.size(); ++j) ratios[j] /= samples.fine_step[j];
  return median(std::move(ratios));
}

double median(std::vector<double> values) {
  if (values.empty()) return std::numeric_limits<double>::quiet_NaN();
  std::sort(values.begin(), values.end());
  return (values[values.size() / 2] + values[(values.size() - 1) / 2]) / 2;
}

}  // namespace apint
