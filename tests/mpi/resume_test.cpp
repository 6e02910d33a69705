#include "apint/experiment.hpp"
#include "libcore/comm.hpp"
#include "suite/io/json.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

namespace apint {
namespace {

constexpr const char* graded_and_nested = R"json({"name": "resume", "best_serial": false,
  "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 16, "initial": {"h": "0.2*cos(x)"}},
  "runs": [
    {"name": "graded", "type": "parareal", "slices": 19, "slice_length": 0.05, "iterations": 4,
     "lanes": true, "mean_error": true, "coarse": {"method": "strang"},
     "fine": {"method": "strang", "step": [0.025, 0.01, 0.005]}},
    {"name": "nested", "type": "parareal", "slices": 2, "slice_length": 0.25, "iterations": 2,
     "coarse": {"method": "strang"},
     "fine": {"method": "parareal", "slices": 5, "iterations": 2, "coarse": {"method": "strang"},
              "fine": {"method": "strang", "step": 0.005}}}]})json";

constexpr const char* forced = R"json({"name": "resume", "best_serial": false,
  "problem": {"type": "equation", "equations": {"u": "-u + cos(3*t)"}, "initial": {"u": 1},
              "diagnostics": {"lag": "u - t"}},
  "runs": [
    {"name": "serial", "type": "serial", "slices": 9, "slice_length": 0.3, "mean_error": true,
     "solver": {"method": "etdrk4", "step": 0.05}},
    {"name": "parareal", "type": "parareal", "slices": 7, "slice_length": 0.2, "iterations": 2,
     "coarse": {"method": "strang"}, "fine": {"method": "etdrk4", "step": 0.05}}]})json";

Json repeatable_runs(const ExperimentResult& result) {
  Json runs = Json::parse(result.json)["runs"];
  for (Json& run : runs) {
    run.erase("timing");
    run.erase("speedup");
  }
  return runs;
}

TEST_CASE("an experiment that moves between one rank and all of them ends with the same bits") {
  const char* descriptor = GENERATE(graded_and_nested, forced);
  const Comm world(MPI_COMM_WORLD);
  const Json unbroken = repeatable_runs(run_experiment(descriptor));
  CHECK(repeatable_runs(run_experiment(descriptor, {}, MPI_COMM_WORLD)) == unbroken);

  const Scratch scratch;  // Only that of rank 0 is used.
  int questions = 0;
  ExperimentOptions options{.checkpoint = scratch.path(), .checkpoint_interval = 1e-9};
  options.callbacks.stop = [&] { return ++questions == 3; };
  const auto go_on = [&](MPI_Comm comm) -> Json {
    questions = 0;
    try {
      return repeatable_runs(run_experiment(descriptor, {}, comm, options));
    } catch (const Stopped&) {
      return {};
    }
  };
  int stops = 0;
  Json resumed;
  for (; (resumed = go_on(MPI_COMM_WORLD)).is_null(); ++stops) {
    world.on_root([&] { go_on(MPI_COMM_NULL); });
  }
  CHECK(stops >= 3);
  CHECK(resumed == unbroken);
}

}  // namespace
}  // namespace apint
