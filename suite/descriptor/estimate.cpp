#include "suite/descriptor/estimate.hpp"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <map>

#include "libcore/fields.hpp"

namespace apint {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

double state_bytes(const ProblemSpec& problem) {
  return static_cast<double>(problem.modes * sizeof(Complex));
}

double states_held(int slices, int ranks) {
  return std::ceil(static_cast<double>(slices) / ranks);
}

double solver_bytes(const ProblemSpec& problem, const SolverSpec& solver) {
  // Counted twice, since timing a solver takes a second propagator.
  double bytes = 2 * (solver.method.adaptive ? 100 : 13) * state_bytes(problem);
  if (!solver.averaging) return bytes;
  bytes += 8 * static_cast<double>(solver.averaging->samples) + 24 * state_bytes(problem);
  return bytes + triad_bytes(problem.triads, problem.modes, *solver.averaging);
}

/// The run's part of the result, as a tree and as text.
double result_bytes(const RunSpec& run) {
  const ProblemSpec& problem = *run.problem;
  auto values = static_cast<double>(problem.fields.size() * problem.points);
  if (run.record) {
    values += static_cast<double>(run.record->fields.size() * problem.points +
                                  2 * run.record->probes.size() + 1) *
              run.slices / run.record->every;
  }
  return 2e4 + 80 * values;
}

/// All but the reference's states and the result.
double working_bytes(const RunSpec& run, const Descriptor& descriptor, int ranks) {
  const ProblemSpec& problem = *run.problem;
  double bytes = 8e6 + 30 * state_bytes(problem) + solver_bytes(problem, run.fine);
  if (run.coarse) {
    bytes += solver_bytes(problem, *run.coarse) + (descriptor.serial_fine ? 4 : 3) *
                                                      states_held(run.slices, ranks) *
                                                      state_bytes(problem);
  }
  return std::max(bytes, descriptor.reference ? 130 * state_bytes(problem) : 0);
}

double reference_bytes(const ProblemSpec& problem, int slices, int ranks) {
  return states_held(slices, ranks) * state_bytes(problem) + 24.0 * slices;
}

/// The number after `label` in a file of the kernel's, or the first if the label is empty.
double number_in(const std::string& file, const std::string& label = "") {
  std::ifstream in(file);
  for (std::string word; !label.empty() && word != label && in >> word;) {
  }
  double number = 0;
  if (in >> number) return number;
  return unlimited;
}

/// The least limit of this process's control group and of those above it.
double control_group_limit() {
  double limit = unlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_unified = line.starts_with("0::");
    if (!is_unified && line.find(":memory:") == std::string::npos) continue;
    for (std::filesystem::path group = line.substr(line.find(':', line.find(':') + 1) + 1);;
         group = group.parent_path()) {
      limit =
          std::min(limit, number_in(is_unified ? "/sys/fs/cgroup" + group.string() + "/memory.max"
                                               : "/sys/fs/cgroup/memory" + group.string() +
                                                     "/memory.limit_in_bytes"));
      if (!group.has_relative_path()) break;
    }
  }
  return limit;
}

/// What the time of a run on one problem is made of.
struct ProblemCosts {
  double nonlinear;       ///< Seconds for one evaluation, with its share of a step's arithmetic.
  double adaptive_steps;  ///< In a unit of time, for accuracy.
  double stiff_steps;     ///< In a unit of time, for an adaptive method's stability.
};

ProblemCosts costs_of(const ProblemSpec& spec) {
  const Problem problem = spec.build();
  const State u(problem.modes(), 1e-3);
  State out(u.size());
  double fastest = unlimited;
  for (const double start = now(); fastest == unlimited || now() - start < 2e-3;) {
    const double before = now();
    problem.nonlinear(u, out);
    fastest = std::min(fastest, now() - before);
  }
  return {1.25 * fastest, 20 + max_norm(problem.frequencies) / problem.epsilon / 2,
          max_norm(problem.damping) / 8};
}

/// For one slice.
WorkEstimate slice_work(const RunSpec& run, const SolverSpec& solver, const ProblemCosts& costs) {
  auto steps = static_cast<double>(steps_in(run.slice_length, solver.step));
  if (solver.method.adaptive) {
    steps = std::max(steps, run.slice_length * std::max(costs.adaptive_steps, costs.stiff_steps));
  }
  const double calls = steps * solver.method.stages;
  if (!solver.averaging) return {calls, calls * costs.nonlinear};
  const auto samples = static_cast<double>(solver.averaging->samples - 1);
  const ProblemSpec& problem = *run.problem;
  // A full table on a line has about 1.6 d² terms, and each costs what a mode does in N.
  const double table = std::min(samples, static_cast<double>(problem.modes) / 10);
  return may_use_triads(problem.triads, problem.modes, *solver.averaging)
             ? WorkEstimate{calls, calls * table * costs.nonlinear}
             : WorkEstimate{calls * samples, calls * samples * costs.nonlinear};
}

WorkEstimate run_work(const RunSpec& run, const Descriptor& descriptor, const ProblemCosts& costs,
                      int ranks) {
  const WorkEstimate fine = slice_work(run, run.fine, costs);
  const double n = run.slices;
  if (!run.coarse) return {n * fine.evaluations, n * fine.seconds};
  const WorkEstimate coarse = slice_work(run, *run.coarse, costs);
  const double k = std::min(run.iterations, run.slices);
  const double fine_solves = k * n - k * (k - 1) / 2;
  const double coarse_solves = (k + 1) * n - k * (k + 1) / 2;
  const double serial_solves = descriptor.serial_fine ? n : 0;
  const double search = descriptor.reference && descriptor.best_serial ? 5 : 0;
  const bool has_triads =
      run.coarse->averaging &&
      may_use_triads(run.problem->triads, run.problem->modes, *run.coarse->averaging);
  return {
      (fine_solves + serial_solves) * fine.evaluations + coarse_solves * coarse.evaluations,
      (fine_solves / std::min(ranks, run.slices) + serial_solves * (1 + search)) * fine.seconds +
          coarse_solves * coarse.seconds +
          (has_triads ? 3 * std::pow(run.problem->modes, 2) * costs.nonlinear : 0)};
}

}  // namespace

double memory_needed(const RunSpec& run, const Descriptor& descriptor, int ranks) {
  return working_bytes(run, descriptor, ranks) + result_bytes(run) +
         (descriptor.reference ? reference_bytes(*run.problem, run.slices, ranks) : 0);
}

double memory_needed(const Descriptor& descriptor, int ranks) {
  struct Share {
    double working = 0;
    std::map<double, int> slices;  // By slice length.
  };
  std::map<const ProblemSpec*, Share> shares;
  double results = 0;
  for (const RunSpec& run : descriptor.runs) {
    Share& share = shares[run.problem.get()];
    share.working = std::max(share.working, working_bytes(run, descriptor, ranks));
    if (descriptor.reference && run.slice_length > 0) {
      share.slices[run.slice_length] = std::max(share.slices[run.slice_length], run.slices);
    }
    results += result_bytes(run);
  }
  double most = 0;
  for (auto& [problem, share] : shares) {
    for (const auto& grid : share.slices)
      share.working += reference_bytes(*problem, grid.second, ranks);
    most = std::max(most, share.working);
  }
  return most + results;
}

double memory_available(int ranks_on_node) {
  double machine = 1024 * number_in("/proc/meminfo", "MemAvailable:");
  if (machine == unlimited) {
    machine = static_cast<double>(::sysconf(_SC_PHYS_PAGES)) *
              static_cast<double>(::sysconf(_SC_PAGESIZE));
  }
  double bytes = std::min(machine, control_group_limit()) / ranks_on_node;
  for (const auto& [resource, used] :
       {std::pair(RLIMIT_AS, "VmSize:"), std::pair(RLIMIT_DATA, "VmData:")}) {
    rlimit limit{};
    if (::getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) continue;
    const double taken = 1024 * number_in("/proc/self/status", used);
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur) - (taken == unlimited ? 0 : taken));
  }
  return std::max(bytes, 0.0);
}

TimeEstimate time_needed(const Descriptor& descriptor, int ranks) {
  TimeEstimate estimate{std::vector<WorkEstimate>(descriptor.runs.size())};
  for (const auto& problem : problems_of(descriptor)) {
    const ProblemCosts costs = costs_of(*problem);
    double longest = 0;
    for (std::size_t j = 0; j < descriptor.runs.size(); ++j) {
      if (descriptor.runs[j].problem != problem) continue;
      estimate.runs[j] = run_work(descriptor.runs[j], descriptor, costs, ranks);
      longest = std::max(longest, descriptor.runs[j].duration());
    }
    if (descriptor.reference)
      estimate.reference_seconds += 30 * longest * costs.adaptive_steps * costs.nonlinear;
  }
  return estimate;
}

std::string format_bytes(double bytes) {
  if (bytes < 1e9) return fmt::format("{:.0f} MB", bytes / 1e6);
  return bytes < 1e12 ? fmt::format("{:.1f} GB", bytes / 1e9)
                      : fmt::format("{:.1f} TB", bytes / 1e12);
}

std::string format_duration(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.2g} s", std::max(seconds, 0.001));
  if (seconds < 120) return fmt::format("{:.0f} s", seconds);
  if (seconds < 7200) return fmt::format("{:.0f} min", seconds / 60);
  return seconds < 172800 ? fmt::format("{:.1f} h", seconds / 3600)
                          : fmt::format("{:.3g} days", seconds / 86400);
}

}  // namespace apint
