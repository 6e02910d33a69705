#include "suite/run/driver_notes.hpp"

#include "suite/io/result_file.hpp"

namespace apint {

Json notes_of(const DriverState& state) {
  const auto work = [](const Work& w) { return Json{w.solves, w.nonlinear, w.averaged}; };
  Json log = Json::array();
  for (const IterationLog& entry : state.log) {
    log.push_back({{"update", entry.update},
                   {"errors", entry.errors},
                   {"settled_errors", entry.settled_errors},
                   {"coarse", work(entry.coarse)},
                   {"fine", work(entry.fine)}});
  }
  const DriverTimes& t = state.times;
  return {{"iteration", state.iteration},
          {"fine_done", state.fine_done},
          {"slice", state.slice},
          {"times", {t.wall, t.coarse, t.fine, t.measurement}},
          {"log", std::move(log)}};
}

DriverState driver_state_from(const Json& notes, const RunSpec& run) {
  const auto number = [](const Json& json, const char* path) {
    return number_at(json, path).value_or(HUGE_VAL);
  };
  const auto work = [](const Json& w) {
    return Work{w.at(0).get<std::int64_t>(), w.at(1).get<std::int64_t>(),
                w.at(2).get<std::int64_t>()};
  };
  DriverState state{.iteration = notes.at("iteration").get<int>(),
                    .fine_done = notes.at("fine_done").get<bool>(),
                    .slice = notes.at("slice").get<int>(),
                    .times = {number(notes, "times.0"), number(notes, "times.1"),
                              number(notes, "times.2"), number(notes, "times.3")}};
  if (state.iteration < 0 || state.iteration > std::min(run.iterations, run.slices) ||
      state.slice < std::max(0, state.iteration - 1) || state.slice >= run.slices) {
    throw SharedFailure("the checkpoint is damaged: its position lies outside the run", true);
  }
  for (const Json& entry : notes.at("log")) {
    state.log.push_back(
        {.update = number(entry, "update"),
         .errors = {number(entry, "errors.0"), number(entry, "errors.1")},
         .settled_errors = {number(entry, "settled_errors.0"), number(entry, "settled_errors.1")},
         .coarse = work(entry.at("coarse")),
         .fine = work(entry.at("fine"))});
  }
  return state;
}

}  // namespace apint
