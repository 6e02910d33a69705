#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <map>

#include "suite/descriptor/estimate.hpp"
#include "suite/descriptor/triad_estimate.hpp"

namespace apint {
namespace {

constexpr double unlimited = std::numeric_limits<double>::infinity();

double state_bytes(const ProblemSpec& problem) {
  return static_cast<double>(problem.modes * sizeof(Complex));
}

double states_held(int slices, int ranks) {
  return std::ceil(static_cast<double>(slices) / ranks);
}

double table_bytes(const ProblemSpec& problem, const Averaging& averaging) {
  const double most = triad_bytes(problem.triads, problem.modes, averaging);
  if (most < 1e7) return most;
  const double tables = averaging.mean_correction ? 2 : 1;
  return std::min(most, tables * (100 * expected_triads(problem, averaging) +
                                  1000 * static_cast<double>(problem.modes)));
}

double solver_bytes(const ProblemSpec& problem, const SolverSpec& solver, int ranks);

double level_bytes(const ProblemSpec& problem, const SolverSpec& coarse, const SolverSpec& fine,
                   int slices, int ranks) {
  return 3 * states_held(slices, ranks) * state_bytes(problem) + solver_bytes(problem, coarse, 1) +
         solver_bytes(problem, fine, std::max(1, ranks / slices));
}

double solver_bytes(const ProblemSpec& problem, const SolverSpec& solver, int ranks) {
  if (const auto& level = solver.nested) {
    return level_bytes(problem, level->coarse, level->fine, level->slices, ranks);
  }
  // A tableau has a weight for each pair of its stages.
  const int stages = solver.method.stages;
  const double arrays = solver.method.adaptive ? 100 : std::max(13, stages * (stages + 5) / 2);
  // Each grade has a stepper, and timing the solver takes one more.
  const double bytes =
      static_cast<double>(solver.earlier.size() + 2) * arrays * state_bytes(problem);
  if (!solver.averaging) return bytes;
  const auto& mean = solver.averaging->mean_correction;
  return bytes + 8 * static_cast<double>(solver.averaging->samples + (mean ? mean->samples : 0)) +
         (mean ? 60 : 24) * state_bytes(problem) + table_bytes(problem, *solver.averaging);
}

/// Its eigenvectors and the workspace of N.
double problem_bytes(const ProblemSpec& problem) {
  const double usual = 30 * state_bytes(problem);
  if (!problem.equation) return usual;
  const auto fields = static_cast<double>(problem.fields.size());
  // An ODE is diagonalised whole, with some sixteen complex matrices at once.
  if (problem.dimensions == 0) return 16 * sizeof(Complex) * fields * fields;
  const auto transforms = static_cast<double>(problem.equation->transforms());
  const double padded = static_cast<double>(problem.points) *
                        std::pow(problem.equation->padding(), problem.dimensions);
  // Each wavevector has two square matrices, and a row for each transform.
  return std::max(usual,
                  (2 * fields + transforms) * state_bytes(problem) + 24 * transforms * padded);
}

/// The run's part of the result, as a tree and as text.
double result_bytes(const RunSpec& run) {
  const ProblemSpec& problem = *run.problem;
  auto values = static_cast<double>(problem.fields.size() * problem.points);
  if (run.record) {
    values += static_cast<double>(run.record->fields.size() * problem.points +
                                  2 * run.record->probes.size() + problem.diagnostics + 1) *
              run.slices / run.record->every;
  }
  return 2e4 + 80 * values;
}

/// All but the reference's states and the result.
double working_bytes(const RunSpec& run, const Descriptor& descriptor, int ranks) {
  const ProblemSpec& problem = *run.problem;
  const double state = state_bytes(problem);
  double bytes = run.coarse ? level_bytes(problem, *run.coarse, run.fine, run.slices, ranks)
                            : solver_bytes(problem, run.fine, 1);
  if (run.coarse && descriptor.serial_fine) bytes += states_held(run.slices, ranks) * state;
  // The states of a stepper and of N, in up to eight lanes.
  if (run.fine.lanes && problem.dimensions < 2) bytes += 8 * 20 * state;
  return 8e6 + problem_bytes(problem) + std::max(bytes, descriptor.reference ? 100 * state : 0);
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

}  // namespace apint
