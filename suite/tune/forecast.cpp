#include "suite/tune/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "libcore/driver.hpp"
#include "suite/run/costs.hpp"

namespace apint {
namespace {

constexpr double forecast_sample = 2e-4;

double seconds_of(const std::function<void()>& action) {
  const double start = now();
  action();
  return now() - start;
}

/// Of up to nine samples, and of fewer if they are slow.
double median_of(const std::function<double()>& sample) {
  const double start = now();
  std::vector<double> samples;
  while (samples.size() < 9 && now() - start < (samples.size() < 3 ? 0.3 : 0.03)) {
    samples.push_back(sample());
  }
  return samples.empty() ? sample() : median(std::move(samples));
}

/// Takes `initial` across the first slice.
std::function<void()> first_crossing(SliceSolver solver, ConstModes initial) {
  return [solver = std::move(solver), initial, u = State(initial.size())]() mutable {
    std::copy(initial.begin(), initial.end(), u.begin());
    const Crossing crossing{u};
    solver.advance({&crossing, 1}, 1);
  };
}

/// What the driver adds to a coarse solve.
double correction_seconds(ConstModes initial) {
  const SliceSolver nothing{[](std::span<const Crossing>, int) {}};
  DriverOptions options;
  options.slices = 8;
  options.iterations = 4;
  return median_of([&] {
    return Driver(Comm::alone(), initial, {nothing, nothing}, options)
        .run()
        .cost_model.coarse_slice;
  });
}

}  // namespace

Forecast::Forecast(const InitialValueProblem& ivp, const RunSpec& run, const SolverSpec& fine,
                   const TuningGoal& goal)
    : ivp_(ivp),
      run_(run),
      ranks_(goal.ranks),
      fine_(ivp.problem, fine),
      correction_(correction_seconds(ivp.initial)) {
  const auto steps_of = [&](const std::function<void()>& crossing) {
    const Evaluations before = fine_.evaluations();
    crossing();
    const Evaluations& after = fine_.evaluations();
    return std::max(1.0, static_cast<double>(fine.averaging ? after.averaged - before.averaged
                                                            : after.nonlinear - before.nonlinear) /
                             fine.method.stages);
  };
  const bool is_adaptive = fine.method.adaptive;
  const double in_slice =
      is_adaptive ? steps_of(first_crossing(fine_.slice_solver(run.slice_length), ivp.initial))
                  : static_cast<double>(steps_in(run.slice_length, fine.step));
  steps_ = in_slice * run.slices;

  // An adaptive method needs some steps to find their length.
  const double step = run.slice_length / in_slice;
  double count = is_adaptive ? std::min(32.0, in_slice) : 1;
  for (;; count *= 2) {
    baseline_ = first_crossing(fine_.slice_solver(count * step), ivp.initial);
    baseline_seconds_ = median_of([&] { return seconds_of(baseline_); });
    if (baseline_seconds_ > forecast_sample / 2 || count >= steps_) break;
  }
  step_ = baseline_seconds_ / (is_adaptive ? steps_of(baseline_) : count);

  SolverSpec spec = fine;
  const auto set_up = [&] { (void)Solver(ivp.problem, spec).slice_solver(run.slice_length); };
  fine_setup_ = time(set_up);
  spec.lanes = goal.lanes;
  const Solver in_lanes(ivp.problem, spec);
  width_ = in_lanes.width();
  if (width_ == 1) return;
  lanes_setup_ = time(set_up);
  batch_step_ = time_step(in_lanes, step, steps_);
}

double Forecast::time(const std::function<void()>& action) const {
  return baseline_seconds_ * median_of([&] { return seconds_of(action) / seconds_of(baseline_); });
}

double Forecast::time_step(const Solver& solver, double step, double most_steps) const {
  const auto steps = [&](double count) {
    return first_crossing(solver.slice_solver(count * step, std::llround(count)), ivp_.initial);
  };
  const auto one = steps(1);
  const double wanted = std::ceil(forecast_sample / std::min(seconds_of(one), seconds_of(one)));
  const double count = std::min({wanted, most_steps, 1e5});
  const auto calls = static_cast<int>(std::min(wanted, 1e5) / count);
  const auto some = steps(count);
  const double seconds = time([&] {
    for (int call = 0; call < calls; ++call) some();
  });
  return seconds / (count * calls);
}

CoarseCost Forecast::cost_of(const SolverSpec& coarse, int slices) const {
  const double length = run_.duration() / slices;
  const auto steps = static_cast<double>(steps_in(length, coarse.step));
  std::optional<Solver> solver;
  const double setup =
      time([&] { (void)solver.emplace(ivp_.problem, coarse).slice_solver(length); });
  return {slices, steps * time_step(*solver, length / steps, steps) + correction_, setup};
}

double Forecast::seconds(const CoarseCost& coarse, const Efforts& efforts, bool lanes) const {
  const double length = run_.duration() / coarse.slices;
  const SolverSpec fine = with_efforts(fine_.spec(), efforts);
  std::vector<Grade> grades = fine.earlier;
  grades.push_back({fine.step});
  RoughCosts rough{coarse.slice};
  std::vector<double> batches;
  for (std::size_t k = 0; k < grades.size(); ++k) {
    auto steps = static_cast<double>(steps_in(length, grades[k].step));
    if (fine.method.adaptive && k < efforts.size()) {
      steps = std::max(steps, efforts[k] * steps_ / coarse.slices);
    }
    rough.fine.push_back(steps * step_);
    batches.push_back(steps * (lanes ? batch_step_ : step_));
  }
  CostModel model = expected_cost_model(
      coarse.slices, static_cast<int>(efforts.size()), static_cast<int>(grades.size()),
      lanes ? width_ : 1, nominal_message_time(ivp_.initial.size()), std::move(rough));
  model.fine_batch = std::move(batches);
  return predicted_wall(model, {.ranks = ranks_}) + coarse.setup +
         (lanes ? lanes_setup_ : fine_setup_);
}

double Forecast::speedup(const CoarseCost& coarse, const Efforts& efforts) const {
  double least = seconds(coarse, efforts, false);
  if (width_ > 1) least = std::min(least, seconds(coarse, efforts, true));
  return serial_seconds() / least;
}

bool Forecast::lanes_pay(const CoarseCost& coarse, const Efforts& efforts) const {
  return width_ > 1 && seconds(coarse, efforts, true) < seconds(coarse, efforts, false);
}

}  // namespace apint
