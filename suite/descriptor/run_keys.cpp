#include "suite/descriptor/run_keys.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "suite/descriptor/kept_formulas.hpp"
#include "suite/io/text.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

void declare_interval(Keys& keys, RunSpec& run) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  keys.needs(2, {"slices", "slice_length", "duration"});
  const double duration =
      keys.optional_number({"duration", "the whole interval"}, Range::positive()).value_or(unknown);
  keys.keep("duration", nullptr);  // The other two say it.
  run.slices = static_cast<int>(keys.integer(
      {"slices", "give two of `slices`, `slice_length` and `duration`", "from the other two"}, 1,
      limits::slices, 1));
  run.slice_length = keys.number(
      {"slice_length", "ΔT; errors are measured at the slice ends", "from the other two"},
      Range::positive(), duration / run.slices);
  const double slices = duration / run.slice_length;
  const double whole = keys.has("slices") ? run.slices : std::round(slices);
  if (keys.has("slice_length") &&
      (std::abs(slices - whole) > 1e-9 * slices || whole > limits::slices)) {
    keys.fault(
        "duration",
        fmt::format("{} is {:.10g} slices of {}; expected {}", duration, slices, run.slice_length,
                    keys.has("slices")
                        ? fmt::format("{}, as \"slices\" says", run.slices)
                        : fmt::format("a whole number of at most {}", limits::slices)));
  } else if (whole >= 1) {
    keys.keep("slices", run.slices = static_cast<int>(whole));
  }
  if (std::isinf(run.duration())) keys.fault("slice_length", "the whole interval is not finite");
  keys.define("slice_length", run.slice_length);
}

void declare_record(Keys& keys, const RunSpec& run, int usual_every, RecordSpec& record) {
  const ProblemSpec& problem = *run.problem;
  record.every = static_cast<int>(
      keys.integer({"every", "slices between records"}, 1, limits::slices, usual_every));
  const bool knows_grid = !problem.fields.empty();
  for (const std::string& name : keys.texts({"fields", "fields to put in the result, whole"})) {
    const auto fields = knows_grid ? problem.fields_named(name) : std::vector{name};
    if (fields.empty()) {
      keys.fault("fields",
                 quoted(Json(name)) + " is not a field" + suggestion(name, problem.fields));
    }
    for (const std::string& field : fields) {
      if (std::ranges::count(record.fields, field) == 0) record.fields.push_back(field);
    }
  }
  keys.keep("fields", record.fields);
  keys.objects({"probes", "a list of Fourier coefficients along x, averaged over y"}, "probe",
               Presence::implied, [&](Keys& probe) {
                 const Key field{"field", "the field's name"};
                 const std::int64_t points = knows_grid ? std::llround(problem.points_along_x)
                                                        : std::llround(limits::grid_points);
                 record.probes.push_back(
                     {knows_grid ? probe.choice(field, problem.fields) : probe.text(field),
                      static_cast<int>(probe.integer({"wavenumber", "whole waves in the period"}, 0,
                                                     (points - 1) / 2, 0))});
               });
  record.netcdf = keys.boolean({"netcdf", "write all fields to a [NetCDF file](data.md)"}, false);
  if (record.netcdf && !problem.fields_named("time").empty()) {
    keys.fault("netcdf", "the file's axis is named time, so no field can be; rename the field");
  }
  keys.object({"paths", "parareal: follow the probes through the first iteration"}, "paths",
              Presence::optional, [&](Keys& paths) {
                record.path_slices =
                    static_cast<int>(paths.integer({"slices", "slices to follow"}, 1, 1000, 4));
                record.path_points = static_cast<int>(
                    paths.integer({"points", "points in each slice"}, 1, 100'000, 100));
              });
  if (keys.has("paths") && (!run.coarse || record.probes.empty())) {
    keys.fault("paths", "needs a parareal run, and a probe to follow");
  }
  const std::size_t times = run.slices / record.every + 1;
  const std::size_t values = times * (record.fields.size() * problem.points +
                                      2 * record.probes.size() + problem.diagnostics) +
                             3 * record.probes.size() * record.path_slices * record.path_points;
  if (values > limits::recorded_values) {
    keys.faults().add(keys.place(),
                      fmt::format("this would put {} values in the result, and the limit is {}; "
                                  "raise \"every\", or use \"netcdf\"",
                                  values, limits::recorded_values));
  }
}

void declare_parareal(Keys& keys, const SolverUse& use, RunSpec& run) {
  LevelKeys level = declare_level(keys, use);
  run.iterations = level.iterations;
  run.coarse = std::move(level.coarse);
  run.fine = std::move(level.fine);
  run.tolerance = keys.optional_number({"tolerance", "stop once `update` is at most this"},
                                       Range::not_negative());
  run.schedule =
      keys.choice({"schedule", "overlapped, or in the paper's phases; the bits are the same"},
                  {"pipelined", "bulk"}, "pipelined") == "bulk"
          ? Schedule::bulk
          : Schedule::pipelined;
  run.fine.lanes = keys.flag({"lanes",
                              "solve several slices at once, one in each vector lane; where that "
                              "cannot be done or would be slower, a note says why"});
}

}  // namespace

void declare_sweep(Keys& keys, const std::string& help) {
  keys.custom({"sweep", help},
              R"({"type": "object", "additionalProperties": {"type": "array", "minItems": 1}})");
}

void declare_run(Keys& keys, const FullRegistry& registry, RunSpec& run) {
  run.name = keys.text({"name", "any text, different for each run"});
  if (run.name.empty() && keys.is_good("name")) keys.fault("name", "is empty");
  run.group =
      keys.text({"group", "runs of one group make one curve in a figure", "the name"}, run.name);
  keys.choice({"type", "the kind of run"}, {"parareal", "serial"});
  keys.custom({"problem",
               "keys that replace those of the top-level `problem` for this run; with another "
               "`type`, the whole problem"},
              R"({"$ref": "#/definitions/problem"})");
  for (const auto& [name, value] : run.problem->parameters) keys.define(name, value);
  declare_interval(keys, run);
  const SolverUse use{registry, *run.problem, run.slice_length, run.slices};
  keys.when({"type", {"serial"}}, [&] {
    run.fine = declare_solver(keys, {"solver", "its solver"}, use);
  });
  keys.when({"type", {"parareal"}}, [&] { declare_parareal(keys, use, run); });
  run.mean_error = keys.flag({"mean_error",
                              "also report the error in the norm of Andrews and Wingate, as a mean "
                              "over the starts of the slices; needs the reference"});
  run.headline = keys.flag({"headline", "show this run in the report's headline table"});
  constexpr int most_times_unasked = 10'000;
  const int every = keys.has("record") ? 1 : (run.slices - 1) / most_times_unasked + 1;
  keys.object({"record", "what to keep of the solution", "the diagnostics, if there are any"},
              "record", run.problem->diagnostics > 0 ? Presence::implied : Presence::optional,
              [&](Keys& record) { declare_record(record, run, every, run.record.emplace()); });
  declare_sweep(keys, "lists of values for keys of this run");
  declare_kept_formulas(keys);
}

}  // namespace apint
