#include "suite/tune/forecast.hpp"

#include <algorithm>
#include <cmath>

#include "integrators/level.hpp"

namespace apint {
namespace {

/// For each cost: up to nine samples, and fewer if they are slow.
constexpr Rounds forecast_rounds{2, 9, 0.03};

/// The steps that an adaptive solver makes in the first slice.
double first_steps(const Solver& solver, double slice_length, State u) {
  const SolverSpec& spec = solver.spec();
  const Evaluations& counted = solver.evaluations();
  const std::int64_t& evaluations = spec.averaging ? counted.averaged : counted.nonlinear;
  const std::int64_t before = evaluations;
  solver.propagator(slice_length)(u, 0);
  return std::max(1.0, static_cast<double>(evaluations - before) / spec.method.stages);
}

/// What the driver adds to a coarse solve.
double correction_seconds(ConstModes initial) {
  const SliceSolver nothing{[](std::span<const Crossing>, int) {}};
  DriverOptions options;
  options.slices = 8;
  options.iterations = 4;
  return typical_seconds(
      [&] {
        return Driver(Comm::alone(), initial, {nothing, nothing}, options)
            .run()
            .cost_model.coarse_slice;
      },
      forecast_rounds.seconds);
}

}  // namespace

Forecast::Forecast(const InitialValueProblem& ivp, const RunSpec& run, const SolverSpec& fine,
                   const TuningGoal& goal)
    : ivp_(ivp),
      run_(run),
      ranks_(goal.ranks),
      fine_(ivp.problem, fine),
      correction_(correction_seconds(ivp.initial)) {
  const double in_slice = fine.method.adaptive ? first_steps(fine_, run.slice_length, ivp.initial)
                                               : mean_steps(fine, run.slice_length, run.slices);
  steps_ = in_slice * run.slices;
  fine_step_ = step_sampler(Comm::alone(), ivp.initial, {fine_, run.slice_length, in_slice});
  step_ = typical_seconds(fine_step_, forecast_rounds.seconds);

  SolverSpec spec = fine;
  const auto set_up = [&] { (void)Solver(ivp.problem, spec).slice_solver(run.slice_length); };
  fine_setup_ = time(sampler_of(set_up));
  spec.lanes = goal.lanes;
  const Solver in_lanes(ivp.problem, spec);
  width_ = in_lanes.width();
  if (width_ == 1) return;
  lanes_setup_ = time(sampler_of(set_up));
  batch_step_ =
      time(step_sampler(Comm::alone(), ivp.initial, {in_lanes, run.duration(), steps_, true}));
}

double Forecast::time(const Sampler& sampler) const {
  const auto samples = time_in_turn(Comm::alone(), {sampler, fine_step_}, forecast_rounds);
  return step_ * ratio_of(samples[0], samples[1]).median;
}

CoarseCost Forecast::cost_of(const SolverSpec& coarse, int slices) const {
  const double length = run_.duration() / slices;
  const double steps = mean_steps(coarse, length, slices);
  std::optional<Solver> solver;
  const double setup =
      time(sampler_of([&] { (void)solver.emplace(ivp_.problem, coarse).slice_solver(length); }));
  const double step = time(step_sampler(Comm::alone(), ivp_.initial, {*solver, length, steps}));
  return {slices, steps * step + correction_, setup};
}

double Forecast::seconds(const CoarseCost& coarse, const Efforts& efforts, bool lanes) const {
  const double length = run_.duration() / coarse.slices;
  const SolverSpec fine = with_efforts(fine_.spec(), efforts);
  const std::vector<Grade> grades = fine.grades();
  RoughCosts rough{coarse.slice, {}, loads_of({}, fine, length, coarse.slices, lanes ? width_ : 1)};
  std::vector<double> batches;
  for (std::size_t k = 0; k < grades.size(); ++k) {
    double steps = grades[k].step.counts(length, coarse.slices).mean;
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
