#include "libcore/cores.hpp"

#include <sched.h>

#include <algorithm>
#include <array>
#include <thread>

#include "libcore/comm.hpp"

namespace apint {
namespace {

int count_in(const std::vector<double>& mask) {
  return static_cast<int>(std::count(mask.begin(), mask.end(), 1.0));
}

int cores_shared_by(const Comm& node) {
  std::vector<double> mask = core_mask();
  node.max(mask);
  return count_in(mask);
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

int usable_cores() {
  return count_in(core_mask());
}

int node_cores(const Comm& world) {
  return cores_shared_by(world.node());
}

bool is_oversubscribed(const Comm& world) {
  const Comm node = world.node();
  return world.max(node.size() > cores_shared_by(node) ? 1 : 0) > 0;
}

}  // namespace apint
