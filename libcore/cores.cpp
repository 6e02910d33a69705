#include "libcore/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <thread>

namespace apint {
namespace {

/// In cores, from either version of Linux's control groups. Infinite if there is none.
double processor_quota() {
  double time = 0;
  double period = 0;
  if (!(std::ifstream("/sys/fs/cgroup/cpu.max") >> time >> period)) {
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_quota_us") >> time;
    std::ifstream("/sys/fs/cgroup/cpu/cpu.cfs_period_us") >> period;
  }
  return time > 0 && period > 0 ? time / period : HUGE_VAL;
}

}  // namespace

std::vector<double> core_mask() {
  constexpr std::size_t most_cores = 8192;  // As many as Linux can be built for.
  std::vector<double> mask(most_cores);
#if defined(__linux__)
  std::array<cpu_set_t, most_cores / CPU_SETSIZE> sets{};
  if (::sched_getaffinity(0, sizeof sets, sets.data()) == 0) {
    for (std::size_t core = 0; core < most_cores; ++core) {
      mask[core] = CPU_ISSET_S(core, sizeof sets, sets.data()) ? 1 : 0;
    }
    return mask;
  }
#endif
  const std::size_t cores = std::thread::hardware_concurrency();
  std::fill_n(mask.begin(), std::clamp<std::size_t>(cores, 1, most_cores), 1.0);
  return mask;
}

int usable_cores(const std::vector<double>& mask) {
  const auto allowed = static_cast<double>(std::count(mask.begin(), mask.end(), 1.0));
  return static_cast<int>(std::max(1.0, std::min(allowed, processor_quota())));
}

}  // namespace apint
