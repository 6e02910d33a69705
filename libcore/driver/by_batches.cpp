#include "libcore/driver/by_batches.hpp"

#include <algorithm>
#include <vector>

#include "libcore/driver/update.hpp"

namespace apint {

bool solve_by_batches(ConstModes initial, const Solvers& solvers, const PararealOptions& options,
                      const std::function<bool(int, int, ConstModes)>& visit) {
  const std::size_t modes = initial.size();
  const int width = solvers.fine.width;
  Update update(initial, solvers.coarse, solvers.fine, solvers.slice_length, options.bound);
  State starts(width * modes), coarse_values(starts.size());
  std::vector<State> carried(options.iterations + 1, State(modes));

  for (int first = 0; first < options.slices; first += width) {
    const int last = std::min(options.slices, first + width);
    for (int k = 0; k <= options.iterations; ++k) {
      const Slices open{std::max(first, first_open_slice(k, solvers.fine.grades)), last};
      if (open.count() <= 0) break;
      const auto part = [&](State& states) {
        return Modes(states).subspan((open.first - first) * modes, open.count() * modes);
      };
      const Block block{open, part(starts), part(coarse_values)};
      if (k > 0) update.solve(k, block, open);
      if (update.sweep(k, block, carried[k])) return false;
      for (int n = open.first; n < last; ++n) {
        if (!visit(k, n, update.new_end(block, n, carried[k]))) return false;
      }
    }
  }
  return true;
}

}  // namespace apint
