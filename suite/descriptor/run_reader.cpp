#include "suite/descriptor/run_reader.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "suite/io/text.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

/// What a solver is read against.
struct SolverContext {
  const Registry& registry;
  const RunSpec& run;
  /// The problem with exact sizes and rates, or null if it cannot be built.
  std::function<const ProblemSpec*()> built_problem;
};

void read_interval(ObjectReader& reader, RunSpec& run) {
  const bool has_slices = reader.has("slices");
  const bool has_length = reader.has("slice_length");
  // The resolved form has the other two, so the duration is read on the side.
  const auto duration = ObjectReader(reader).optional_number("duration", Range::positive());
  reader.raw("duration");
  if (has_slices || !duration)
    run.slices = static_cast<int>(reader.integer("slices", 1, limits::slices));
  run.slice_length =
      reader.number("slice_length", Range::positive(),
                    duration && has_slices ? std::optional(*duration / run.slices) : std::nullopt);
  if (duration && has_length) {
    const double slices = *duration / run.slice_length;
    const double whole = has_slices ? run.slices : std::round(slices);
    if (std::abs(slices - whole) > 1e-9 * slices || whole > limits::slices) {
      reader.fault(
          "duration",
          fmt::format("{} is {:.10g} slices of {}; expected {}", *duration, slices,
                      run.slice_length,
                      has_slices ? fmt::format("{}, as \"slices\" says", run.slices)
                                 : fmt::format("a whole number of at most {}", limits::slices)));
    } else if (whole >= 1) {
      run.slices = static_cast<int>(whole);
    }
    reader.keep("slices", run.slices);
  }
  if (std::isinf(run.duration())) reader.fault("slice_length", "the whole interval is not finite");
  reader.define("slice_length", run.slice_length);
}

Averaging read_averaging(ObjectReader& reader, const Method& method, const SolverContext& context) {
  Averaging averaging;
  const double usual_window =
      context.run.slice_length / std::pow(context.run.problem->epsilon(), 0.2);
  averaging.window =
      reader.number("window", Range::positive(),
                    method.averages_forward ? std::optional(usual_window) : std::nullopt);
  double samples = 2;
  if (const ProblemSpec* problem = reader.has("samples") ? nullptr : context.built_problem()) {
    samples = default_samples(problem->fastest_rate, averaging.window);
    if (samples > limits::samples) {
      reader.fault(
          "samples",
          fmt::format("this window needs {:.3g} samples not to alias, and the limit is {}; "
                      "shorten it, or give fewer samples",
                      samples, limits::samples));
    }
  }
  averaging.samples = reader.integer("samples", 2, limits::samples,
                                     samples <= limits::samples ? std::llround(samples) : 2);
  const bool gaussian = reader.choice("kernel", {"bump", "gaussian"}, "bump") == "gaussian";
  averaging.kernel = gaussian ? Kernel::gaussian : Kernel::bump;
  averaging.sharpness = reader.number("sharpness", {0, 1e6, false}, averaging.sharpness);
  const std::string evaluation =
      reader.choice("evaluation", {"auto", "quadrature", "triads"}, "auto");
  if (evaluation == "quadrature") averaging.evaluation = Evaluation::quadrature;
  if (evaluation == "triads") {
    averaging.evaluation = Evaluation::triads;
    const ProblemSpec& problem = *context.run.problem;
    if (!problem.fields.empty() && problem.degree != 2) {
      reader.fault("evaluation",
                   fmt::format("triads need a quadratic nonlinear term, and that of {} is not; "
                               "use quadrature",
                               problem.type.name));
    } else if (problem.modes > most_modes_for_triads) {
      reader.fault("evaluation",
                   fmt::format("the problem has about {} modes, and the limit for triads is {}; "
                               "use quadrature",
                               problem.modes, most_modes_for_triads));
    }
  }
  averaging.cutoff = reader.number("cutoff", Range::not_negative(), averaging.cutoff);
  if (averaging.cutoff >= 1)
    reader.fault("cutoff", "expected a number below 1, since no weight is larger");
  averaging.ranks = static_cast<int>(reader.integer("ranks", 1, 1'000'000, 1));
  return averaging;
}

SolverSpec read_solver(ObjectReader& run_reader, const std::string& key,
                       const SolverContext& context) {
  SolverSpec solver;
  if (!run_reader.has(key)) {
    run_reader.fault(
        key, R"(is missing; expected a solver such as {"method": "strang", "step": 0.001})");
    return solver;
  }
  ObjectReader reader = run_reader.object(key);
  const auto& methods = context.registry.methods;
  const Method* method = find_named(methods, reader.choice("method", names_of(methods)));
  if (method != nullptr) solver.method = *method;
  solver.step = reader.number("step", Range::positive(), context.run.slice_length);
  if (const double steps = context.run.slice_length / solver.step;
      steps > limits::steps_per_slice) {
    reader.fault("step", fmt::format("a slice would take {:.3g} steps, and the limit is {:g}",
                                     steps, limits::steps_per_slice));
  }
  if (reader.has("tolerance") && method != nullptr && !method->adaptive) {
    reader.fault(
        "tolerance",
        method->name + " takes fixed steps; the tolerance of parareal is a key of the run");
  } else if (method == nullptr || method->adaptive) {
    solver.tolerance = reader.number("tolerance", {1e-15, 1}, solver.tolerance);
  }
  if (reader.has("averaging") || solver.method.averages_forward) {
    Method assumed = solver.method;
    assumed.averages_forward = assumed.averages_forward || method == nullptr;
    ObjectReader averaging = reader.object("averaging");
    solver.averaging = read_averaging(averaging, assumed, context);
    reader.keep("averaging", averaging.finish());
  }
  run_reader.keep(key, reader.finish());
  return solver;
}

std::vector<std::string> read_field_names(ObjectReader& reader, const ProblemSpec& problem) {
  std::vector<std::string> names;
  const Json& list = reader.raw("fields");
  if (!list.is_array() && !list.is_null()) {
    reader.fault("fields", "expected a list of field names, found " + quoted(list));
    return names;
  }
  for (const Json& entry : list) {
    const std::string name = entry.is_string() ? entry.get<std::string>() : "";
    if (std::count(problem.fields.begin(), problem.fields.end(), name) == 0) {
      reader.fault("fields", quoted(entry) + " is not a field" + suggestion(name, problem.fields));
    } else if (std::count(names.begin(), names.end(), name) == 0) {
      names.push_back(name);
    }
  }
  reader.keep("fields", names);
  return names;
}

RecordSpec read_record(ObjectReader& run_reader, const RunSpec& run) {
  const ProblemSpec& problem = *run.problem;
  ObjectReader reader = run_reader.object("record");
  RecordSpec record;
  record.every = static_cast<int>(reader.integer("every", 1, limits::slices, 1));
  record.fields = read_field_names(reader, problem);
  Json probes = Json::array();
  for (ObjectReader& probe : reader.objects("probes")) {
    const auto highest = static_cast<std::int64_t>((problem.points_along_x - 1) / 2);
    record.probes.push_back({probe.choice("field", problem.fields),
                             static_cast<int>(probe.integer("wavenumber", 0, highest, 0))});
    probes.push_back(probe.finish());
  }
  reader.keep("probes", probes);
  record.netcdf = reader.boolean("netcdf", false);
  if (reader.has("paths")) {
    if (!run.coarse || record.probes.empty())
      reader.fault("paths", "needs a parareal run, and a probe to follow");
    ObjectReader paths = reader.object("paths");
    record.path_slices = static_cast<int>(paths.integer("slices", 1, 1000, 4));
    record.path_points = static_cast<int>(paths.integer("points", 1, 100'000, 100));
    reader.keep("paths", paths.finish());
  }
  const std::size_t times = run.slices / record.every + 1;
  const std::size_t values =
      times * (record.fields.size() * problem.points + 2 * record.probes.size()) +
      3 * record.probes.size() * record.path_slices * record.path_points;
  if (values > limits::recorded_values) {
    run_reader.fault(
        "record", fmt::format("this would put {} values in the result, and the limit is {}; raise "
                              "\"every\", or use \"netcdf\"",
                              values, limits::recorded_values));
  }
  run_reader.keep("record", reader.finish());
  return record;
}

}  // namespace

void read_run(ObjectReader& reader, ProblemReader& problem, const Registry& registry,
              const std::function<bool()>& fits, RunSpec& run) {
  const std::string type = reader.choice("type", {"parareal", "serial"});
  const bool is_parareal = type.empty() ? !reader.has("solver") : type == "parareal";
  read_interval(reader, run);
  if (is_parareal) run.coarse.emplace();
  const bool can_build = problem.is_sound() && fits();
  const SolverContext context{registry, run, [&]() -> const ProblemSpec* {
                                if (!can_build) return nullptr;
                                problem.complete();
                                return problem.spec().get();
                              }};
  if (is_parareal) {
    run.iterations = static_cast<int>(reader.integer("iterations", 0, 1'000'000'000));
    run.tolerance = reader.optional_number("tolerance", Range::not_negative());
    const bool bulk = reader.choice("schedule", {"pipelined", "bulk"}, "pipelined") == "bulk";
    run.schedule = bulk ? Schedule::bulk : Schedule::pipelined;
    run.coarse = read_solver(reader, "coarse", context);
    run.fine = read_solver(reader, "fine", context);
    if (reader.has("solver"))
      reader.fault("solver", R"(belongs to a serial run; parareal has "coarse" and "fine")");
  } else {
    run.fine = read_solver(reader, "solver", context);
    for (const char* key : {"iterations", "tolerance", "schedule", "coarse", "fine"}) {
      if (reader.has(key)) reader.fault(key, "belongs to a parareal run, and this one is serial");
    }
  }
  if (reader.has("record") && problem.is_sound()) run.record = read_record(reader, run);
}

}  // namespace apint
