#include "suite/run/notes.hpp"

#include "suite/result/codec.hpp"

namespace apint {

Json json_of(const Notes& notes) {
  return codec::encode(notes);
}

Notes notes_from(const Json& json, const std::string& source) {
  Notes notes;
  codec::decode(json, {.key = source}, notes);
  return notes;
}

DriverNotes notes_of(const DriverState& state) {
  const auto counts = [](const Work& w) { return std::array{w.solves, w.nonlinear, w.averaged}; };
  const DriverTimes& t = state.times;
  DriverNotes notes{
      state.iteration, state.fine_done, state.slice, {t.wall, t.coarse, t.fine, t.measurement}};
  for (const IterationLog& log : state.log)
    notes.log.push_back(
        {log.update, log.errors, log.settled_errors, counts(log.coarse), counts(log.fine)});
  return notes;
}

DriverState driver_state_from(const DriverNotes& notes, const RunSpec& run, int grades) {
  const auto number = [](double value) { return if_finite(value).value_or(HUGE_VAL); };
  const auto pair = [&](const ErrorPair& e) { return ErrorPair{number(e[0]), number(e[1])}; };
  const auto work = [](const auto& counts) { return Work{counts[0], counts[1], counts[2]}; };
  const auto& t = notes.times;
  DriverState state{.iteration = notes.iteration,
                    .fine_done = notes.fine_done,
                    .slice = notes.slice,
                    .times = {t[0], t[1], t[2], t[3]}};
  for (const IterationNotes& log : notes.log) {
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
