#include "suite/run/saved_work.hpp"

#include "suite/result/codec.hpp"

namespace apint {

Json json_of(const SavedWork& saved) {
  return codec::encode(saved);
}

SavedWork saved_work_from(const Json& json, const std::string& source) {
  SavedWork saved;
  codec::decode(json, {.key = source}, saved);
  return saved;
}

SavedDriver saved_form(const DriverState& state) {
  const auto counts = [](const Work& w) { return std::array{w.solves, w.nonlinear, w.averaged}; };
  const DriverTimes& t = state.times;
  SavedDriver saved{
      state.iteration, state.fine_done, state.slice, {t.wall, t.coarse, t.fine, t.measurement}};
  for (const IterationLog& log : state.log)
    saved.log.push_back(
        {log.update, log.errors, log.settled_errors, counts(log.coarse), counts(log.fine)});
  return saved;
}

DriverState driver_state_from(const SavedDriver& saved, const RunSpec& run, int grades) {
  const auto number = [](double value) { return if_finite(value).value_or(HUGE_VAL); };
  const auto pair = [&](const ErrorPair& e) { return ErrorPair{number(e[0]), number(e[1])}; };
  const auto work = [](const auto& counts) { return Work{counts[0], counts[1], counts[2]}; };
  const auto& t = saved.times;
  DriverState state{.iteration = saved.iteration,
                    .fine_done = saved.fine_done,
                    .slice = saved.slice,
                    .times = {t[0], t[1], t[2], t[3]}};
  for (const SavedIteration& log : saved.log) {
    state.log.push_back({.update = number(log.update),
                         .errors = pair(log.errors),
                         .settled_errors = pair(log.settled_errors),
                         .coarse = work(log.coarse),
                         .fine = work(log.fine)});
  }
  if (!is_within(state, run.slices, run.iterations, grades))
    throw SharedFailure("the checkpoint is damaged: its position lies outside the run", true);
  return state;
}

}  // namespace apint
