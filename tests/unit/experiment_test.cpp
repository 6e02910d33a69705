#include "apint/experiment.hpp"

#include <csignal>

#include "problems/problems.hpp"
#include "suite/io/json.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch.hpp"

namespace apint {
namespace {

constexpr const char* small = R"json({"name": "small", "best_serial": false,
  "problem": {"type": "rsw1d", "epsilon": 0.1, "grid_points": 16, "initial": {"h": "0.2*cos(x)"}},
  "runs": [{"name": "p", "type": "parareal", "slices": 8, "slice_length": 0.1, "iterations": 3,
            "coarse": {"method": "strang"}, "fine": {"method": "strang", "step": 0.004}}]})json";

TEST_CASE("the public call returns the result, and warns through its callback") {
  std::vector<std::string> warnings;
  ExperimentOptions options{.settings = {"runs.p.tolerance=1e-15"}};
  options.callbacks.warning = [&](const std::string& text) {
    warnings.push_back(text);
    struct sigaction action {};
    ::sigaction(SIGALRM, nullptr, &action);
    CHECK(action.sa_handler == SIG_DFL);
  };
  const ExperimentResult result = run_experiment(small, {}, MPI_COMM_NULL, options);
  REQUIRE(result.runs.size() == 1);
  const RunOutcome& run = result.runs[0];
  CHECK(run.status == Status::not_converged);
  CHECK(run.error.value() < 1e-4);
  CHECK(warnings == std::vector{"small: p: " + run.warnings.at(0)});
  const Json json = Json::parse(result.json);
  CHECK(json["runs"][0]["final_state"]["h"] == run.final_state.at("h"));
}

TEST_CASE("the public call refuses bad input by name") {
  CHECK_THROWS_AS(run_experiment("no-such-experiment"), std::invalid_argument);
  CHECK_THROWS_AS(run_experiment(small, {}, MPI_COMM_NULL, {.settings = {"problem.epsilon=0"}}),
                  std::invalid_argument);
}

TEST_CASE("a call that is stopped at any question goes on to the same bits") {
  int questions = 0;
  int stop_at = 0;
  ExperimentOptions options;
  options.callbacks.stop = [&] { return ++questions == stop_at; };
  const RunOutcome unbroken = run_experiment(small, {}, MPI_COMM_NULL, options).runs.at(0);
  for (stop_at = 1; stop_at <= 16; ++stop_at) {
    CAPTURE(stop_at);
    const Scratch scratch;
    for (const bool saves : {false, true}) {
      options.checkpoint = saves ? std::optional(scratch.path()) : std::nullopt;
      options.checkpoint_interval = 0;
      questions = 0;
      CHECK_THROWS_AS(run_experiment(small, {}, MPI_COMM_NULL, options), Stopped);
    }
    const RunOutcome resumed = run_experiment(small, {}, MPI_COMM_NULL, options).runs.at(0);
    CHECK(resumed.final_state == unbroken.final_state);
    CHECK(resumed.error == unbroken.error);
  }
}

TEST_CASE("a checkpoint is refused once N has changed its sign") {
  const auto with_sign = [](double sign) {
    ProblemType type = rsw1d();
    type.make = [sign, make = type.make](const Parameters& parameters) {
      Problem problem = make(parameters);
      problem.nonlinear = [sign, term = problem.nonlinear](ConstModes u, Modes out) {
        term(u, out);
        for (Complex& value : out) value *= sign;
      };
      return problem;
    };
    return Registry{.problems = {type}};
  };
  const Scratch scratch;
  const ExperimentOptions options{.checkpoint = scratch.path()};
  run_experiment(small, with_sign(1), MPI_COMM_NULL, options);
  CHECK_NOTHROW(run_experiment(small, with_sign(1), MPI_COMM_NULL, options));
  CHECK_THROWS_WITH(run_experiment(small, with_sign(-1), MPI_COMM_NULL, options),
                    contains("this equation was different"));
}

TEST_CASE("a callback's exception comes back to the caller") {
  ExperimentOptions options;
  options.callbacks.progress = [](const std::string&, double) { throw std::domain_error("mine"); };
  CHECK_THROWS_AS(run_experiment(small, {}, MPI_COMM_NULL, options), std::domain_error);
}

}  // namespace
}  // namespace apint
