// Simulates natively measured parareal runs on a growing number of ranks: docs/scaling.md.
#include <fmt/format.h>

#include <algorithm>

#include "libcore/errors.hpp"
#include "libcore/timing.hpp"
#include "simulation/cluster.hpp"
#include "simulation/parareal_case.hpp"
#include "suite/io/text.hpp"
#include "suite/result/file.hpp"

namespace apint {
namespace {

namespace fs = std::filesystem;

constexpr int most_ranks = 2048;

/// Up to a rank for each batch of fine solves, or for equally many.
std::vector<int> rank_counts(int batches) {
  const int most = std::max(2, groups_of(batches, groups_of(batches, most_ranks)));
  std::vector<int> counts;
  for (int ranks = 2; 3 * ranks < 2 * most; ranks *= 4) counts.push_back(ranks);
  counts.push_back(most);
  return counts;
}

double median_seconds(std::function<void()> action) {
  return typical_seconds(sampler_of(std::move(action)), 0.05);
}

/// One run of a result, on the usual network and on one with twice its latency.
class SimulatedRun {
 public:
  SimulatedRun(const Result& result, std::size_t position, const fs::path& work)
      : run_(std::get<PararealRun>(result.runs[position])),
        job_{.descriptor = result.descriptor, .run = position},
        native_(*result.descriptor, position),
        counts_(rank_counts(groups_of(native_.spec.slices, native_.level.fine().width()))),
        usual_(work / "usual", counts_.back(), Cluster::usual_latency),
        slow_(work / "slow", counts_.back(), 2 * Cluster::usual_latency) {
    if (!run_.in_run || !run_.costs || !run_.costs->fine_step || !run_.fine.steps_per_slice ||
        !run_.setup) {
      throw InputError(run_.name + ": the run lacks its costs; make it again with this build");
    }
    const Solvers& solvers = native_.level.solvers();
    const std::size_t modes = native_.initial.size();
    message_ = usual_.run({.ping_pong = {modes}}, 2).messages.at(0);
    model_ = expected_cost_model(native_.spec.slices, run_.iterations.value_or(0),
                                 solvers.fine.grades, solvers.fine.width, message_, solvers.rough);
    model_.fine_batch = charges_.fine_batch = run_.in_run->fine_batch;
    model_.coarse_slice = run_.in_run->coarse_slice.value_or(0);
    model_.update = charges_.update = median_seconds(
        [&] { native_.options.update(native_.initial, native_.initial, native_.initial); });
    // Of two measurements of the serial run the shorter one counts, so that noise cannot flatter.
    const double by_steps = model_.slices * *run_.fine.steps_per_slice * *run_.costs->fine_step;
    serial_ = std::min(by_steps, run_.serial_fine.value_or(by_steps));
  }

  Simulation simulate() {
    fmt::print("\n{}: simulated speedups at an error of {}\n", printable(run_.name),
               run_.error ? fmt::format("{:.1e}", *run_.error) : "unknown size");
    constexpr const char* columns = "{:>6} {:>8} {:>18} {:>21}\n";
    fmt::print(columns, "ranks", "net", "net, slow network", "over the fine solver");
    const auto cell = [](Number value) { return value ? fmt::format("{:.2f}", *value) : "-"; };
    Simulation simulation{.simulator = "SimGrid SMPI " APINT_SIMGRID_VERSION,
                          .latency = Cluster::usual_latency,
                          .bandwidth = Cluster::bandwidth,
                          .serial_seconds = serial_,
                          .charged_options = Cluster::options(false),
                          .timed_options = Cluster::options(true),
                          .ping_pong_seconds = message_};
    for (const int ranks : counts_) {
      const SimulatedRow& row = simulation.rows.emplace_back(on(ranks));
      fmt::print(columns, ranks, cell(row.net), cell(row.net_slow_messages),
                 cell(row.charged_with_setup));
      std::fflush(stdout);
    }
    simulation.charges = {{"fine_slice", charges_.fine_batch.back() / model_.width},
                          {"coarse_slice", charges_.coarse_slice},
                          {"driver_slice", charges_.driver_slice},
                          {"update", charges_.update}};
    return simulation;
  }

 private:
  SimulatedRow on(int ranks) {
    const DriverOptions& options = native_.options;
    const Deployment deployment{
        .ranks = ranks,
        .schedule = options.schedule,
        .has_tolerance = options.tolerance.has_value(),
        .stops_early = options.tolerance.has_value() && model_.iterations < options.iterations};
    int block = 0;
    const double planning = median_seconds([&] { block = plan_of(model_, deployment).block; });
    if (block != std::exchange(block_, block)) measure_sweeps();
    // Each rank plans, and allocates the states of its own slices.
    const double start_up = planning + allocation_ / ranks;
    Job charged_job = job_;
    charged_job.charges = charges_;
    const JobReport charged = checked(usual_.run(charged_job, ranks));
    const JobReport timed = checked(usual_.run(job_, ranks));
    const double wall = charged.wall + start_up;
    // The machine may be faster now than when the native run was timed.
    const double speed_now =
        charged.fine_seconds > 0 ? timed.fine_seconds / charged.fine_seconds : 1;
    SimulatedRow row{.ranks = ranks,
                     .charged = serial_ / wall,
                     .timed = serial_ * std::min(1.0, speed_now) / (timed.wall + start_up),
                     .charged_with_setup = serial_ / (wall + *run_.setup),
                     .predicted = serial_ / predicted_wall(model_, deployment)};
    if (const auto& best = run_.best_serial; best && best->seconds) {
      const double best_seconds = *best->seconds + best->setup.value_or(0);
      const double slow_wall = checked(slow_.run(charged_job, ranks)).wall + start_up;
      row.charged_vs_best_serial = *best->seconds / wall;
      row.net = best_seconds / (wall + *run_.setup);
      row.net_slow_messages = best_seconds / (slow_wall + *run_.setup);
    }
    return row;
  }

  /// A short block finds the caches as the fine solver left them, so its sweep costs more than
  /// that of the native run did. A native run in blocks of the same length tells how much.
  void measure_sweeps() {
    DriverOptions options = native_.options;
    options.block = block_;
    const double start = now();
    Driver driver(Comm::alone(), native_.initial, native_.level.solvers(), options);
    allocation_ = now() - start;
    const double run_start = now();
    const DriverResult result = driver.run();
    const DriverTimes& times = result.times;
    const double own_work = now() - run_start - times.coarse - times.fine - times.measurement;
    double solves = 0;
    for (const IterationLog& log : result.log) solves += static_cast<double>(log.coarse.solves);
    charges_.coarse_slice = std::max(model_.coarse_slice, result.cost_model.coarse_slice);
    charges_.driver_slice = own_work / solves;
  }

  /// The simulated run must be the native one, so that the result's errors hold for it too.
  [[nodiscard]] JobReport checked(JobReport report) const {
    std::vector<double> state, updates;
    for (const auto& field : run_.final_state) {
      state.insert(state.end(), field.second.begin(), field.second.end());
    }
    for (const auto& entry : run_.history) {
      if (entry.update) updates.push_back(*entry.update);
    }
    if (report.updates != updates || (!state.empty() && report.final_state != state)) {
      throw std::runtime_error(
          "the simulated run does not give the bits of the native one; make the result again with "
          "this build");
    }
    return report;
  }

  const PararealRun& run_;
  Job job_;
  PararealCase native_;
  std::vector<int> counts_;
  Cluster usual_, slow_;
  double message_ = 0, serial_ = 0;
  CostModel model_;
  int block_ = 0;
  Charges charges_;        ///< For that length of block.
  double allocation_ = 0;  ///< Seconds, for the states of all slices.
};

/// The result under the name "scaling", with a simulation in each parareal run.
Result with_simulations(Result result, const fs::path& work) {
  bool any = false;
  for (std::size_t j = 0; j < result.runs.size(); ++j) {
    auto* run = std::get_if<PararealRun>(&result.runs[j]);
    if (run == nullptr || run->status == Status::diverged) continue;
    run->simulation = SimulatedRun(result, j, work).simulate();
    any = true;
  }
  if (!any) throw InputError(result.source + ": there is no parareal run to simulate");
  Json descriptor = *result.descriptor;
  descriptor["description"] = result.name + ", on a simulated cluster";
  descriptor["name"] = result.name = "scaling";
  for (const char* key : {"figures", "claims"}) descriptor.erase(key);
  result.descriptor = std::make_shared<const Json>(std::move(descriptor));
  return result;
}

}  // namespace
}  // namespace apint

int main(int argc, char** argv) {
  using namespace apint;
  try {
    if (argc != 4) throw InputError("usage: apint_scaling RESULT OUTPUT_FOLDER WORK_FOLDER");
    require_writable_folder(argv[2]);
    save_result(with_simulations(load_result(argv[1]), argv[3]),
                fs::path(argv[2]) / "scaling.json");
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "apint_scaling: %s\n", error.what());
    return dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 3;
  }
}
