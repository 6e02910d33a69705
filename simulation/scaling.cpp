// Simulates natively measured parareal runs on 2 ranks up to a rank per slice: docs/scaling.md.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "libcore/errors.hpp"
#include "libcore/fields.hpp"
#include "libcore/speedup.hpp"
#include "simulation/cluster.hpp"
#include "simulation/parareal_case.hpp"
#include "suite/io/document.hpp"
#include "suite/io/files.hpp"
#include "suite/io/result_file.hpp"
#include "suite/io/text.hpp"
#include "suite/run/costs.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

double measured(const Json& run, const char* path) {
  const auto value = number_at(run, path);
  if (!value) throw InputError(fmt::format("the run has no {}", path));
  return *value;
}

template <class Measure>
double median_of_repeats(const Measure& measure) {
  std::vector<double> samples(15);
  std::generate(samples.begin(), samples.end(), measure);
  return median(samples);
}

/// What the driver itself does for a slice in a sweep: it runs with solvers that do nothing.
double driver_cost(const PararealCase& run) {
  DriverOptions options = run.options;
  options.tolerance.reset();
  options.distance = [](ConstModes, ConstModes) { return 1.0; };
  const Propagator nothing = [](Modes, int) {};
  double corrections = 0;
  options.observer = [&](int, int, ConstModes) { ++corrections; };
  const DriverTimes times =
      Driver(Comm::alone(), run.initial, nothing, nothing, options).run().times;
  return (times.wall + times.measurement) / corrections;
}

double update_cost(const PararealCase& run) {
  constexpr int calls = 100;
  const double start = now();
  for (int call = 0; call < calls; ++call) run.options.distance(run.initial, run.initial);
  return (now() - start) / calls;
}

/// Checks the network on a short message, a state and a long message; returns the state's time.
double checked_ping_pong(const Cluster& cluster, std::size_t modes) {
  const std::vector<std::size_t> sizes{1, modes, 1U << 16U};
  const Json seconds = cluster.run({{"ping_pong", sizes}}, 2, Computation::charged);
  for (std::size_t j = 0; j < sizes.size(); ++j) {
    const double wanted = nominal_message_time(sizes[j]);
    if (std::abs(seconds.at(j).get<double>() / wanted - 1) <= 0.01) continue;
    throw std::runtime_error(fmt::format("a simulated message of {} bytes takes {} s, not {} s",
                                         sizes[j] * sizeof(Complex), seconds[j].dump(), wanted));
  }
  return seconds[1];
}

/// The simulated run must be the native one, so that the result's errors hold for it too.
double checked_wall(const Json& report, const Json& run) {
  Json state = Json::array();
  for (const Json& field : at(run, "final_state"))
    state.insert(state.end(), field.begin(), field.end());
  Json updates = Json::array();
  for (const Json& entry : at(run, "history")) {
    if (at(entry, "iteration") != 0) updates.push_back(at(entry, "update"));
  }
  if (report.at("final_state") != state || report.at("updates") != updates) {
    throw std::runtime_error(
        "the simulated run does not give the bits of the native one; make the result again with "
        "this build");
  }
  return report.at("wall");
}

std::vector<int> rank_counts(int slices) {
  std::vector<int> counts;
  for (int ranks = 2; 3 * ranks < 2 * slices; ranks *= 4) counts.push_back(ranks);
  counts.push_back(std::max(2, slices));
  return counts;
}

Json simulate(const Json& descriptor, std::size_t position, const Json& run, const fs::path& work) {
  const PararealCase native(descriptor, position);
  const DriverOptions& options = native.options;
  const Cluster cluster(work, std::max(2, options.slices));
  const CostModel costs{.slices = options.slices,
                        .steps = measured(run, "solvers.fine.steps_per_slice"),
                        .iterations = static_cast<int>(measured(run, "iterations")),
                        .fine_step = measured(run, "timing.costs.fine_step"),
                        .coarse_slice = measured(run, "timing.costs.coarse_slice"),
                        .message = checked_ping_pong(cluster, native.initial.size())};
  // Of two measurements of the serial run the shorter one counts, so that noise cannot flatter.
  const double serial_fine = number_at(run, "timing.serial_fine").value_or(costs.serial_time());
  const double serial = std::min(costs.serial_time(), serial_fine);
  auto best_serial = number_at(run, "timing.best_serial.seconds");
  if (best_serial) *best_serial *= serial / serial_fine;  // It was timed like serial_fine.
  const double setup = measured(run, "timing.setup");
  const Json charges{{"fine_slice", costs.fine_step * costs.steps},
                     {"coarse_slice", costs.coarse_slice},
                     {"driver_slice", median_of_repeats([&] { return driver_cost(native); })},
                     {"update", median_of_repeats([&] { return update_cost(native); })}};
  const Json timed_job{{"descriptor", descriptor}, {"run", position}};
  Json charged_job = timed_job;
  charged_job.update(charges);

  fmt::print("\n{}: simulated speedup; a state travels in {:.3f} us\n", printable(native.spec.name),
             costs.message * 1e6);
  constexpr const char* columns = "{:>6} {:>9} {:>9} {:>11} {:>15} {:>10}\n";
  fmt::print(columns, "ranks", "charged", "timed", "with set-up", "vs best serial", "predicted");
  Json rows = Json::array();
  for (const int ranks : rank_counts(options.slices)) {
    const double charged = checked_wall(cluster.run(charged_job, ranks, Computation::charged), run);
    const Json timed_report = cluster.run(timed_job, ranks, Computation::timed);
    const double timed = checked_wall(timed_report, run);
    // The machine may be faster now than when the native run was timed.
    const double timed_serial =
        std::min(serial, options.slices * number_at(timed_report, "fine_slice").value_or(serial));
    const double predicted =
        predicted_wall(costs, {.ranks = ranks,
                               .schedule = options.schedule,
                               .awaits_verdict = options.tolerance.has_value()});
    rows.push_back({{"ranks", ranks},
                    {"charged", serial / charged},
                    {"timed", timed_serial / timed},
                    {"charged_with_setup", serial / (charged + setup)},
                    {"charged_vs_best_serial", best_serial ? Json(*best_serial / charged) : Json()},
                    {"predicted", costs.serial_time() / predicted}});
    const auto cell = [&](const char* key) {
      const auto value = number_at(rows.back(), key);
      return value ? fmt::format("{:.2f}", *value) : "-";
    };
    fmt::print(columns, ranks, cell("charged"), cell("timed"), cell("charged_with_setup"),
               cell("charged_vs_best_serial"), cell("predicted"));
    std::fflush(stdout);
  }
  return {{"settings",
           {{"simulator", "SimGrid SMPI " APINT_SIMGRID_VERSION},
            {"latency_seconds", Cluster::latency},
            {"bandwidth_bits_per_second", Cluster::bandwidth},
            {"serial_seconds", serial},
            {"charged_seconds", charges},
            {"charged_options", Cluster::options(Computation::charged)},
            {"timed_options", Cluster::options(Computation::timed)}}},
          {"ping_pong_seconds", costs.message},
          {"rows", std::move(rows)}};
}

/// The result under the name "scaling", with a simulation in each parareal run.
Json with_simulations(ResultFile native, const fs::path& work) {
  Json& result = native.json;
  bool any = false;
  for (std::size_t j = 0; j < result["runs"].size(); ++j) {
    Json& run = result["runs"][j];
    if (at(run, "type") != "parareal" || at(run, "status") == "diverged") continue;
    run["simulation"] = simulate(at(result, "descriptor"), j, run, work);
    any = true;
  }
  if (!any) throw InputError(native.source + ": there is no parareal run to simulate");
  Json& descriptor = result["descriptor"];
  descriptor["description"] = text_at(result, "name") + ", on a simulated cluster";
  descriptor["name"] = result["name"] = "scaling";
  for (const char* key : {"figures", "claims"}) descriptor.erase(key);
  return result;
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  using namespace apint;
  try {
    if (argc != 4) throw InputError("usage: apint_scaling RESULT OUTPUT_FOLDER WORK_FOLDER");
    require_writable_folder(argv[2]);
    const Json result = with_simulations(read_result(argv[1]), argv[3]);
    write_file(fs::path(argv[2]) / "scaling.json", format_json(result));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "apint_scaling: %s\n", error.what());
    return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 3;
  }
}
