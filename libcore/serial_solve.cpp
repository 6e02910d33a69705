#include "libcore/serial_solve.hpp"

#include <algorithm>

#include "libcore/chunks.hpp"
#include "libcore/fields.hpp"

namespace apint {

void solve_serially(const Comm& comm, const SerialSolve& plan, SerialState& state) {
  constexpr std::size_t buffered_modes = 1U << 17U;
  const std::size_t modes = state.u.size();
  // States are handed on between chunks, so that the other ranks sleep while this one is timed.
  Chunks chunks(0.1, static_cast<int>(buffered_modes / modes));
  State buffer;

  while (state.done < plan.slices && !state.diverged) {
    const int first = state.done;
    const int last = std::min(plan.slices, first + chunks.items());
    const auto end_of = [&](int slice) {
      return Modes(buffer).subspan(comm.is_root() ? (slice - first) * modes : 0, modes);
    };
    const double start = now();
    comm.together([&] {
      buffer.resize(comm.is_root() ? (last - first) * modes : modes);
      for (; plan.advance && state.done < last; ++state.done) {
        const double before = now();
        plan.advance(state.u, state.done);
        state.seconds += now() - before;
        state.diverged = !is_bounded(state.u, plan.bound);
        if (state.diverged) break;
        std::copy(state.u.begin(), state.u.end(), end_of(state.done).begin());
      }
    });
    state.done = comm.from_root(state.done);
    state.diverged = comm.from_root(state.diverged);
    state.seconds = comm.from_root(state.seconds);

    FirstFailure failure;
    for (int slice = first; slice < state.done; ++slice)
      deliver(comm, plan.hooks, slice, 0, end_of(slice), modes, failure);
    for (Hook* hook : plan.hooks)
      failure.attempt([&] { hook->on_progress(static_cast<double>(state.done) / plan.slices); });
    comm.share_failure(failure);
    chunks.adapt(comm, now() - start);
    for (Hook* hook : plan.hooks) hook->on_pause(false);
    if (plan.goes_on && !plan.goes_on()) return;
  }
}

}  // namespace apint
