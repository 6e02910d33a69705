#include "libcore/driver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libcore/driver/worker.hpp"
#include "libcore/fields.hpp"

namespace apint {
namespace {

void require_valid(ConstModes initial, const Solvers& solvers, const PararealOptions& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(std::string("parareal: ") + message);
  };
  require(!initial.empty(), "the initial state is empty");
  require(solvers.coarse.advance && solvers.fine.advance, "a propagator is missing");
  require(options.slices >= 1, "slices must be at least 1");
  require(options.iterations >= 0, "iterations must not be negative");
  require(options.tolerance.value_or(0) >= 0, "the tolerance must not be negative");
  require(options.bound > 0, "the bound must be positive");
}

double modal_distance(ConstModes a, ConstModes b) {
  double gap = 0;
  double size = 0;
  for (std::size_t j = 0; j < a.size(); ++j) {
    gap = worse(gap, std::abs(a[j] - b[j]));
    size = worse(size, std::abs(b[j]));
  }
  return gap == 0 ? 0 : gap / size;
}

SliceSolver slice_solver_of(const Propagator& advance) {
  if (!advance) return {};
  return {[&advance](std::span<const Crossing> batch, int) {
    for (const Crossing& crossing : batch) advance(crossing.u, crossing.slice);
  }};
}

/// Completes the logs of all ranks, and says how the run has ended.
void conclude(std::vector<IterationLog> logs, const Plan& plan, std::optional<double> tolerance,
              DriverResult& result) {
  ErrorPair settled{};
  for (IterationLog& log : logs) {
    for (std::size_t j = 0; j < settled.size(); ++j) {
      settled[j] = std::max(settled[j], log.settled_errors[j]);
      log.errors[j] = std::max(log.errors[j], settled[j]);
    }
    if (log.diverged()) {
      // How far the other slices got depends on the schedule, so none of that is reported.
      constexpr double lost = std::numeric_limits<double>::infinity();
      log = {.update = lost, .errors = {lost, lost}, .diverged_slice = log.diverged_slice};
    }
    if (!result.log.empty()) result.updates.push_back(log.update);
    if (std::ssize(result.log) >= plan.grades) result.last_grade += log.fine;
    result.log.push_back(log);
    if (log.diverged()) break;
  }
  result.iterations = static_cast<int>(result.updates.size());
  const IterationLog& last = result.log.back();
  if (last.diverged()) {
    result.status = Status::diverged;
    result.diverged_slice = last.diverged_slice;
  } else if (tolerance && result.iterations < exact_iteration(plan.slices, plan.grades) &&
             !(plan.tests_tolerance(result.iterations) && last.update <= *tolerance)) {
    result.status = Status::not_converged;
  }
}

PararealResult parareal_on(const Comm& comm, ConstModes initial, const Propagator& coarse,
                           const Propagator& fine, const PararealOptions& options) {
  DriverOptions all;
  static_cast<PararealOptions&>(all) = options;
  DriverResult result =
      Driver(comm, initial, {slice_solver_of(coarse), slice_solver_of(fine)}, std::move(all)).run();
  return std::move(static_cast<PararealResult&>(result));
}

}  // namespace

bool is_within(const DriverState& state, int slices, int iterations, int grades) {
  return state.iteration >= 0 &&
         state.iteration <= std::min(iterations, exact_iteration(slices, grades)) &&
         state.slice >= first_open_slice(state.iteration, grades) && state.slice < slices;
}

SpeedupTerms speedup_terms(const DriverResult& result, double steps, double fine_step,
                           double coarse_slice) {
  const CostModel& model = result.cost_model;
  SpeedupTerms costs{model.slices, steps,        result.iterations,
                     fine_step,    coarse_slice, model.message};
  if (model.inner) {
    costs.fine_shares = {(model.fine_batch[0] + predicted_wall(*model.inner, {})) /
                         (steps * fine_step)};
  } else if (model.grades() > 1 && result.last_grade.solves > 0) {
    const auto effort = [](const Work& work) {
      return static_cast<double>(work.averaged > 0 ? work.averaged : work.nonlinear) /
             static_cast<double>(work.solves);
    };
    costs.fine_shares.clear();
    for (int k = 1; k < model.grades(); ++k) {
      costs.fine_shares.push_back(effort(result.log[k].fine) / effort(result.last_grade));
    }
    costs.fine_shares.push_back(1);
  }
  const Loads loads = model.loads();
  costs.peak = loads.fine(model.grades() - 1).peak();
  if (std::ssize(costs.fine_shares) < model.grades()) {
    costs.fine_shares.back() *= costs.peak;
  } else {
    for (int grade = 0; grade < model.grades(); ++grade)
      costs.fine_shares[grade] *= loads.fine(grade).peak();
  }
  return costs;
}

Driver::Driver(const Comm& comm, ConstModes initial, Solvers solvers, DriverOptions options)
    : comm_(comm),
      polling_(comm.polling()),
      coarse_group_(comm.consecutive_groups(solvers.coarse_group_size)),
      fine_group_(comm.interleaved_groups(solvers.inner_cost_model ? options.slices : comm.size())),
      modes_(initial.size()),
      options_(std::move(options)),
      inner_cost_model_(solvers.inner_cost_model),
      deployment_{.ranks = comm.size(),
                  .schedule = options_.schedule,
                  .coarse_group_size = solvers.coarse_group_size,
                  .pauses = options_.pause_seconds.has_value(),
                  .has_tolerance = options_.tolerance.has_value()} {
  require_valid(initial, solvers, options_);
  // The ranks' processors may differ, and all must deal the slices alike.
  const auto width = static_cast<int>(polling_.max(solvers.fine.width));
  const double start = now();
  const int grades = solvers.fine.grades;
  const int iterations = std::min(options_.iterations, exact_iteration(options_.slices, grades));
  expected_ = expected_cost_model(options_.slices, iterations, grades, width,
                                  nominal_message_time(modes_), solvers.rough);
  const Plan plan = plan_of(expected_, deployment_, options_.block);
  double seconds = 0;
  polling_.together([&] {
    worker_ = std::make_unique<Worker>(RankGroups{polling_, coarse_group_, fine_group_}, plan,
                                       width, initial, std::move(solvers), options_);
    seconds = now() - start;
  });
  worker_->history().add_setup(seconds);
}

Driver::~Driver() = default;

DriverResult Driver::run() {
  // The worker reads the options by reference. cross() has no tolerance, and measures no updates.
  if (!options_.update && !options_.distance) options_.distance = modal_distance;
  const Plan& plan = worker_->plan();
  std::vector<int> blocks;
  for (Trajectory* states : options_.compared_with) {
    blocks.push_back(states->block());
    states->redistribute(plan.block);
  }
  comm_.barrier();
  polling_.barrier();  // Ranks that slept through the first leave this one promptly.
  History& history = worker_->history();
  history.start_clock();
  const int reached = worker_->run();
  history.stop_clock();
  polling_.share_failure(worker_->failure());
  for (std::size_t j = blocks.size(); j-- > 0;) options_.compared_with[j]->redistribute(blocks[j]);

  DriverResult result;
  conclude(history.all_logs(polling_, reached), plan, options_.tolerance, result);
  result.times = history.all_times(polling_);
  result.times.wall -= result.times.measurement;
  result.cost_model = cost_model();
  result.cost_model.iterations = result.iterations;
  result.deployment = deployment_;
  result.deployment.stops_early = result.iterations < plan.iterations;
  if (result.status != Status::diverged) {
    result.final_state.resize(modes_);
    share_final_state(result.final_state);
    send_solution_to_hooks();
  }
  return result;
}

void Driver::cross(const Crossing& crossing) {
  worker_->start_from({crossing.u, crossing.slice * options_.slices, crossing.time});
  worker_->run();
  const auto halt =
      static_cast<int>(-polling_.max(-static_cast<double>(worker_->halt_iteration())));
  if (halt == SweepStatus::failure) polling_.share_failure(worker_->failure());
  if (halt == SweepStatus::never) return share_final_state(crossing.u);
  std::fill(crossing.u.begin(), crossing.u.end(), std::numeric_limits<double>::quiet_NaN());
}

void Driver::share_final_state(Modes u) const {
  const int last = options_.slices - 1;
  if (solution().holds(last)) std::copy_n(solution()[last].begin(), modes_, u.begin());
  polling_.broadcast(std::as_writable_bytes(u), solution().holder(last));
}

void Driver::send_solution_to_hooks() const {
  if (options_.hooks.empty()) return;
  FirstFailure failure;
  for (int n = 0; n < options_.slices; ++n) {
    const ConstModes u = solution().holds(n) ? solution()[n] : ConstModes();
    deliver(polling_, options_.hooks, n, solution().holder(n), u, modes_, failure);
  }
  comm_.share_failure(failure);
}

DriverState Driver::state() const {
  const Position& at = worker_->position();
  return {at.iteration, at.fine_done, at.slice, worker_->history().all_logs(polling_, at.iteration),
          worker_->history().all_times(polling_)};
}

void Driver::resume(DriverState state) {
  worker_->position() = {state.iteration, state.fine_done, state.slice};
  if (!comm_.is_root()) state.log.clear();
  worker_->history().resume(std::move(state.log), state.times);
}

std::array<Trajectory*, 3> Driver::trajectories() {
  return worker_->trajectories();
}

const Trajectory& Driver::solution() const {
  return worker_->solution();
}

CostModel Driver::cost_model() const {
  CostModel found = worker_->history().cost_model(polling_, expected_);
  if (!inner_cost_model_) return found;
  // The owner of the last slice has made its share of the inner solves, also after a resume.
  CostModel inner = inner_cost_model_();
  const int witness = solution().holder(options_.slices - 1);
  for (CostModel* level = &inner; level != nullptr; level = level->inner.get()) {
    polling_.broadcast(std::as_writable_bytes(std::span(&level->coarse_slice, 1)), witness);
    polling_.broadcast(std::as_writable_bytes(std::span(level->fine_batch)), witness);
  }
  const int group = std::max(1, comm_.size() / options_.slices);
  found.fine_batch = {std::max(0.0, found.fine_batch[0] - inner_wall(inner, group))};
  found.inner = std::make_shared<CostModel>(std::move(inner));
  return found;
}

PararealResult parareal(MPI_Comm comm, ConstModes initial, const Propagator& coarse,
                        const Propagator& fine, const PararealOptions& options) {
  return parareal_on(Comm(comm), initial, coarse, fine, options);
}

PararealResult parareal(ConstModes initial, const Propagator& coarse, const Propagator& fine,
                        const PararealOptions& options) {
  return parareal_on(Comm::alone(), initial, coarse, fine, options);
}

}  // namespace apint
