#include "libcore/driver.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "libcore/fields.hpp"
#include "libcore/pacer.hpp"

namespace apint {
namespace {

constexpr int verdict_tag = 2;  // States go by 0 and 1.

void require_valid(ConstModes initial, const Propagator& coarse, const Propagator& fine,
                   const PararealOptions& options) {
  const auto require = [](bool holds, const char* message) {
    if (!holds) throw std::invalid_argument(std::string("parareal: ") + message);
  };
  require(!initial.empty(), "the initial state is empty");
  require(coarse && fine, "a propagator is missing");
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

/// Runs a solver, and adds its time and evaluations to the accounts.
void account(const Propagator& solver, const Evaluations* counted, Modes u, int slice, Work& work,
             double& seconds) {
  const Evaluations before = counted != nullptr ? *counted : Evaluations{};
  const double start = now();
  solver(u, slice);
  seconds += now() - start;
  if (counted == nullptr) return;
  work.nonlinear += counted->nonlinear - before.nonlinear;
  work.averaged += counted->averaged - before.averaged;
}

/// Turns the logs of each rank's own slices into those of all.
void merge_logs(const Comm& comm, std::span<IterationLog> logs) {
  std::vector<double> maxima;
  std::vector<std::int64_t> sums;
  for (const IterationLog& log : logs) {
    maxima.insert(maxima.end(), {log.update, log.errors[0], log.errors[1], log.settled_errors[0],
                                 log.settled_errors[1], -static_cast<double>(log.diverged_slice)});
    sums.insert(sums.end(), {log.coarse.solves, log.coarse.nonlinear, log.coarse.averaged,
                             log.fine.solves, log.fine.nonlinear, log.fine.averaged});
  }
  comm.max(maxima);
  comm.sum(sums);
  for (std::size_t k = 0; k < logs.size(); ++k) {
    const double* m = &maxima[6 * k];
    const std::int64_t* s = &sums[6 * k];
    logs[k] = {m[0],
               {m[1], m[2]},
               {m[3], m[4]},
               static_cast<int>(-m[5]),
               {s[0], s[1], s[2]},
               {s[3], s[4], s[5]}};
  }
}

}  // namespace

Driver::Driver(const Comm& comm, ConstModes initial, Propagator coarse, Propagator fine,
               DriverOptions options)
    : comm_(comm),
      team_(comm.teams(options.team_size)),
      initial_(initial.begin(), initial.end()),
      coarse_solver_(std::move(coarse)),
      fine_solver_(std::move(fine)),
      options_(std::move(options)),
      last_iteration_(std::min(options_.iterations, options_.slices)) {
  require_valid(initial, coarse_solver_, fine_solver_, options_);
  if (!options_.distance) options_.distance = modal_distance;
  comm.together([&] {
    for (auto* store : {&start_, &coarse_, &end_})
      store->emplace(comm, options_.slices, initial.size());
    inbox_.resize(initial.size() + 1);
    outbox_.fill(inbox_);
  });
}

void Driver::resume(DriverState state) {
  own_ = std::move(state);
  if (!comm_.is_root()) own_.log.clear();  // Or the counts would be summed once for each rank.
}

DriverState Driver::state() const {
  DriverState all = own_;
  all.log.resize(all.iteration + 1);
  merge_logs(comm_, all.log);
  DriverTimes& t = all.times;
  // Taking off the least measurement of any rank never shortens the wall time by too much.
  std::array longest{t.wall, t.coarse, t.fine, -t.measurement};
  comm_.max(longest);
  t = {longest[0], longest[1], longest[2], -longest[3]};
  return all;
}

DriverResult Driver::run() {
  comm_.barrier();
  comm_.barrier();  // Ranks that slept through the first leave this one promptly.
  clock_start_ = now();
  const bool overlaps = options_.schedule == Schedule::pipelined && !options_.pause;
  const int reached = overlaps ? run_overlapped() : run_in_step();
  own_.times.wall += now() - clock_start_;
  own_.iteration = reached;
  for (Request& request : sending_) request.wait();
  verdicts_.clear();
  comm_.share_failure(failure_);

  DriverState all = state();
  DriverResult result;
  result.times = all.times;
  result.times.wall -= all.times.measurement;
  ErrorPair settled{};
  for (IterationLog& log : all.log) {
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
    result.log.push_back(log);
    if (log.diverged()) break;
  }
  result.iterations = static_cast<int>(result.updates.size());
  const IterationLog& last = result.log.back();
  if (last.diverged()) {
    result.status = Status::diverged;
    result.diverged_slice = last.diverged_slice;
    return result;
  }
  if (options_.tolerance && result.iterations < options_.slices &&
      (result.iterations == 0 || exceeds_tolerance(last.update))) {
    result.status = Status::not_converged;
  }
  const int final_slice = options_.slices - 1;
  result.final_state = initial_;
  if (end_->holds(final_slice)) {
    std::copy_n((*end_)[final_slice].begin(), initial_.size(), result.final_state.begin());
  }
  comm_.broadcast(std::as_writable_bytes(std::span(result.final_state)),
                  owner_of(final_slice, comm_.size()));
  return result;
}

/// No rank ever waits for all others. Returns the last iteration made.
int Driver::run_overlapped() {
  if (last_iteration_ == 0) run_slices({0, false, false, true}, 0, options_.slices);
  for (int k = 1; k <= last_iteration_; ++k) {
    if (k > 1 && options_.tolerance && verdict_is_stop(k - 1)) return k - 1;
    // The first guess runs inside the first iteration, so that no sweep is left to run alone.
    run_slices({k, k == 1, true, true}, k - 1, options_.slices);
  }
  return last_iteration_;
}

/// The owner of the last slice knows whether an iteration met the tolerance, and tells the others.
/// While they wait, each makes its first fine solve of the next iteration.
bool Driver::verdict_is_stop(int iteration) {
  const int ranks = comm_.size();
  const int judge = owner_of(options_.slices - 1, ranks);
  const Modes verdict(&verdict_, 1);
  if (comm_.rank() == judge) {
    verdicts_ = std::vector<Request>(ranks);
    const bool stop = !exceeded_[iteration % 2] || halt() <= iteration;
    verdict_ = stop ? 1 : 0;
    for (int rank = 0; rank < ranks; ++rank) {
      if (rank != judge) comm_.start_send(verdict, rank, verdict_tag, verdicts_[rank]);
    }
    return stop;
  }
  Request request;
  comm_.start_receive(verdict, judge, verdict_tag, request);
  const int next = iteration + (comm_.rank() - owner_of(iteration, ranks) + ranks) % ranks;
  if (next < options_.slices && !request.is_done()) {
    solve_fine(iteration + 1, next);
    solved_ahead_ = next;
  }
  request.wait();
  return verdict_ != 0.0;
}

/// All ranks finish a phase before any starts the next. Returns the last iteration made.
int Driver::run_in_step() {
  while (true) {
    const int k = own_.iteration;
    const bool apart = options_.schedule == Schedule::bulk;
    if (k > 0 && apart && !own_.fine_done) {
      run_phase({k, false, true, false});
      comm_.barrier();
      own_.fine_done = true;
      own_.slice = k - 1;
    }
    run_phase({k, false, k > 0 && !apart, true});

    std::array news{log_of(k).update, halt() <= k ? 1.0 : 0.0};
    comm_.max(news);
    const bool converged = k > 0 && options_.tolerance && !exceeds_tolerance(news[0]);
    if (k == last_iteration_ || converged || news[1] != 0) return k;
    own_.iteration = k + 1;
    own_.fine_done = false;
    own_.slice = k;
    if (options_.pause) pause(true);
  }
}

/// Takes a pass from own_.slice to the end, with pauses if they are asked for.
void Driver::run_phase(Pass pass) {
  const std::int64_t ranks = comm_.size();
  Pacer pacer(options_.pause_seconds, options_.slices);
  while (true) {
    const int first = own_.slice;
    const std::int64_t stretch_end = (first / ranks + pacer.items()) * ranks;
    const bool is_last = !options_.pause || stretch_end >= options_.slices;
    own_.slice = is_last ? options_.slices : static_cast<int>(stretch_end);
    if (pass.sweep && first > std::max(0, pass.iteration - 1) && end_->holds(first - 1)) {
      // The stretch before ended here, or the run that saved the checkpoint did.
      sending_[pass.iteration % 2].wait();
      std::copy_n((*end_)[first - 1].begin(), initial_.size(), outbox_[pass.iteration % 2].begin());
      pass_on(pass.iteration, first - 1);
    }
    const double start = now();
    run_slices(pass, first, own_.slice);
    if (is_last) return;
    pacer.adapt(comm_, now() - start);
    diverged_at_ = -static_cast<int>(comm_.max(-halt()));
    if (halt() <= pass.iteration) return;
    pause(false);
  }
}

void Driver::pause(bool iteration_ended) {
  own_.times.wall += now() - clock_start_;
  options_.pause(iteration_ended);
  comm_.barrier();
  clock_start_ = now();
}

/// Goes through [first, last) in rounds of one slice for each rank.
void Driver::run_slices(Pass pass, int first, int last) {
  const int k = pass.iteration;
  const int ranks = comm_.size();
  for (std::int64_t round = first - first % ranks; round < last; round += ranks) {
    const auto mine = static_cast<int>(round) + comm_.rank();
    const int team_first = std::max(first, mine - team_.rank());
    const int team_last = std::min(last, mine - team_.rank() + team_.size());
    for (int n = team_first; pass.first_guess && n < team_last; ++n) correct(0, n, last);
    if (pass.fine && mine >= first && mine < last && std::exchange(solved_ahead_, -1) != mine) {
      solve_fine(k, mine);
    }
    for (int n = team_first; pass.sweep && n < team_last; ++n) correct(k, n, last);

    if (!options_.tick) continue;
    double share = std::clamp((mine + 1.0) / options_.slices, 0.0, 1.0);
    if (options_.schedule == Schedule::bulk && k > 0) share = (share + (pass.sweep ? 1 : 0)) / 2;
    if (last_iteration_ > 0) share = k == 0 ? 0 : (k - 1 + share) / last_iteration_;
    failure_.attempt([&] { options_.tick(share); });
  }
}

void Driver::solve_fine(int iteration, int slice) {
  if (halt() <= iteration) return;
  Work& work = log_of(iteration).fine;
  ++work.solves;
  failure_.attempt([&] {
    account(fine_solver_, options_.fine_evaluations, (*start_)[slice], slice, work,
            own_.times.fine);
  });
}

/// U^k_(n+1) = F(U^(k−1)_n) + (G(U^k_n) − G(U^(k−1)_n)), and on to the next slice.
void Driver::correct(int iteration, int slice, int last) {
  const std::size_t d = initial_.size();
  const bool is_mine = end_->holds(slice);
  const bool is_exact = slice == iteration - 1;  // Its start did not change, so nor does G.
  const int lane = iteration % 2;
  IterationLog& log = log_of(iteration);
  if (is_mine) sending_[lane].wait();
  if (is_mine && is_exact) exceeded_[lane] = false;

  // The owner's outbox first holds G. The rest of its team only helps with that.
  const Modes u = Modes(outbox_[lane]).first(d);
  if (!is_exact) {
    if (is_mine) receive_start(iteration, slice);
    team_.broadcast(std::as_writable_bytes(std::span(inbox_)),
                    owner_of(slice, comm_.size()) - (comm_.rank() - team_.rank()));
    diverged_at_ = std::min(diverged_at_, static_cast<int>(inbox_[d].real()));
    if (inbox_[d].real() > iteration) {
      if (is_mine) std::copy_n(inbox_.begin(), d, u.begin());
      log.coarse.solves += is_mine ? 1 : 0;
      failure_.attempt_anyway([&] {
        account(coarse_solver_, options_.coarse_evaluations, is_mine ? u : Modes(inbox_).first(d),
                slice, log.coarse, own_.times.coarse);
      });
    }
  }
  if (!is_mine) return;

  if (halt() > iteration) {
    const Modes start = (*start_)[slice];
    const Modes coarse = (*coarse_)[slice];
    if (is_exact) {
      std::copy(start.begin(), start.end(), u.begin());
    } else if (iteration == 0) {
      std::copy(u.begin(), u.end(), coarse.begin());
    } else {
      for (std::size_t j = 0; j < d; ++j) {
        const Complex g = u[j];
        u[j] = start[j] + (g - coarse[j]);
        coarse[j] = g;
      }
    }
    if (!is_bounded(u, options_.bound)) {
      diverged_at_ = iteration;
      log.diverged_slice = slice;
    }
  }

  // The next rank is waiting, so only what it needs to know is measured before it is sent.
  bool update_is_due = iteration > 0;
  const auto measure_update = [&] {
    if (!std::exchange(update_is_due, false) || halt() <= iteration) return;
    failure_.attempt([&] { log.update = worse(log.update, options_.distance((*end_)[slice], u)); });
  };
  if (options_.tolerance && !exceeded_[lane]) {
    measure_update();
    exceeded_[lane] = exceeds_tolerance(log.update);
  }
  if (slice + 1 < last) pass_on(iteration, slice);
  if (halt() <= iteration) return;

  if (!is_exact) std::copy_n(inbox_.begin(), d, (*start_)[slice].begin());
  const double before = now();
  measure_update();
  measure(iteration, slice, u);
  own_.times.measurement += now() - before;
  std::copy(u.begin(), u.end(), (*end_)[slice].begin());
}

void Driver::receive_start(int iteration, int slice) {
  const int lane = iteration % 2;
  if (slice == 0) {
    std::copy(initial_.begin(), initial_.end(), inbox_.begin());
    inbox_.back() = halt();
  } else if (iteration < halt_heard_) {
    if (comm_.size() == 1) {
      inbox_ = outbox_[lane];
    } else {
      comm_.receive(inbox_, owner_of(slice - 1, comm_.size()), lane);
    }
    halt_heard_ = static_cast<int>(inbox_.back().real());
  }
  exceeded_[lane] = inbox_.back().imag() != 0;
  inbox_.back() = std::min(halt_heard_, halt());
}

void Driver::pass_on(int iteration, int slice) {
  if (iteration >= halt_told_) return;
  halt_told_ = halt();
  const int lane = iteration % 2;
  outbox_[lane].back() = Complex(halt_told_, exceeded_[lane] ? 1 : 0);
  if (comm_.size() == 1) return;
  const int next = owner_of(slice + 1, comm_.size());
  comm_.start_send(outbox_[lane], next, lane, sending_[lane]);
  // Some networks move a long message only while its sender is inside MPI. The next rank is ready
  // for it now, unless that is rank 0, which is a round ahead.
  if (next != 0) sending_[lane].wait();
}

void Driver::measure(int iteration, int slice, ConstModes u) {
  failure_.attempt([&] {
    if (options_.observer) options_.observer(iteration, slice, u);
    if (!options_.measure) return;
    IterationLog& log = log_of(iteration);
    ErrorPair& worst = slice == iteration - 1 ? log.settled_errors : log.errors;
    const ErrorPair errors = options_.measure(slice, u);
    worst = {worse(worst[0], errors[0]), worse(worst[1], errors[1])};
  });
}

IterationLog& Driver::log_of(int iteration) {
  if (std::ssize(own_.log) <= iteration) own_.log.resize(iteration + 1);
  return own_.log[iteration];
}

bool Driver::exceeds_tolerance(double update) const {
  return !(update <= *options_.tolerance);
}

/// The first iteration for which this rank knows work to be useless.
int Driver::halt() const {
  return failure_ ? -1 : diverged_at_;
}

PararealResult parareal(MPI_Comm comm, ConstModes initial, const Propagator& coarse,
                        const Propagator& fine, const PararealOptions& options) {
  const Comm own(comm);
  DriverOptions all;
  static_cast<PararealOptions&>(all) = options;
  DriverResult result = Driver(own, initial, coarse, fine, std::move(all)).run();
  return std::move(static_cast<PararealResult&>(result));
}

}  // namespace apint
