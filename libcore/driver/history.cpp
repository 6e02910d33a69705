#include "libcore/driver/history.hpp"

#include <utility>

#include "libcore/fields.hpp"

namespace apint {

void History::resume(std::vector<IterationLog> log, DriverTimes times) {
  log_ = std::move(log);
  times_ = times;
}

void History::add_sweep(int iteration, int solves, double seconds) {
  log(iteration).coarse.solves += solves;
  times_.coarse += seconds;
  coarse_.add(solves, seconds);
}

void History::add_batch(int iteration, int solves, double seconds) {
  log(iteration).fine.solves += solves;
  times_.fine += seconds;
  fine_[grade_of(iteration, grades_)].add(1, seconds);
}

void History::measure_update(int iteration, ConstModes start, ConstModes old_end, ConstModes u) {
  if (iteration == 0 || !(options_.update || options_.distance)) return;
  double& update = log(iteration).update;
  update = worse(
      update, options_.update ? options_.update(start, old_end, u) : options_.distance(old_end, u));
}

void History::measure_errors(int iteration, int slice, ConstModes u) {
  if (options_.observer) options_.observer(iteration, slice, u);
  if (!options_.measure) return;
  const bool is_settled = slice < first_open_slice(iteration + 1, grades_);
  ErrorPair& worst = is_settled ? log(iteration).settled_errors : log(iteration).errors;
  const ErrorPair errors = options_.measure(slice, u);
  worst = {worse(worst[0], errors[0]), worse(worst[1], errors[1])};
}

IterationLog& History::log(int iteration) {
  if (std::ssize(log_) <= iteration) log_.resize(iteration + 1);
  return log_[iteration];
}

std::vector<IterationLog> History::all_logs(const Comm& comm, int last_iteration) const {
  std::vector<IterationLog> logs = log_;
  logs.resize(last_iteration + 1);
  std::vector<double> maxima;
  std::vector<std::int64_t> sums;
  for (const IterationLog& own : logs) {
    maxima.insert(maxima.end(), {own.update, own.errors[0], own.errors[1], own.settled_errors[0],
                                 own.settled_errors[1], -static_cast<double>(own.diverged_slice)});
    sums.insert(sums.end(), {own.coarse.solves, own.coarse.nonlinear, own.coarse.averaged,
                             own.fine.solves, own.fine.nonlinear, own.fine.averaged});
  }
  comm.max(maxima);
  comm.sum(sums);
  for (std::size_t k = 0; k < logs.size(); ++k) {
    const double* m = &maxima[6 * k];
    const std::int64_t* s = &sums[6 * k];
    logs[k] = {.update = m[0],
               .errors = {m[1], m[2]},
               .settled_errors = {m[3], m[4]},
               .diverged_slice = static_cast<int>(-m[5]),
               .coarse = {s[0], s[1], s[2]},
               .fine = {s[3], s[4], s[5]}};
  }
  return logs;
}

DriverTimes History::all_times(const Comm& comm) const {
  // Taking off the least measurement of any rank never shortens the wall time by too much.
  std::array longest{times_.wall, times_.coarse, times_.fine, -times_.measurement};
  comm.max(longest);
  return {longest[0], longest[1], longest[2], -longest[3]};
}

CostModel History::cost_model(const Comm& comm, CostModel expected) const {
  std::vector<Tally> tallies = fine_;
  tallies.push_back(coarse_);
  tallies.push_back(updates_);
  std::vector<double> sums;
  for (const Tally& tally : tallies) sums.insert(sums.end(), {tally.count, tally.seconds});
  comm.sum(sums);
  const auto mean = [&](int j, double otherwise) {
    const std::size_t at = 2 * static_cast<std::size_t>(j);
    return sums[at] > 0 ? sums[at + 1] / sums[at] : otherwise;
  };
  const double coarse = mean(grades_, expected.coarse_slice);
  double scale = expected.coarse_slice > 0 ? coarse / expected.coarse_slice : 1;
  for (int grade = grades_ - 1; grade >= 0; --grade) {
    double& seconds = expected.fine_batch[grade];
    const double found = mean(grade, scale * seconds);
    if (seconds > 0) scale = found / seconds;
    seconds = found;
  }
  expected.coarse_slice = coarse;
  expected.update = mean(grades_ + 1, 0);
  return expected;
}

}  // namespace apint
