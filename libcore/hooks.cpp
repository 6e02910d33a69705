#include "libcore/hooks.hpp"

namespace apint {

void deliver(const Comm& comm, const Hooks& hooks, int slice, int source, ConstModes u,
             std::size_t modes, FirstFailure& failure) {
  constexpr int hook_tag = 11;
  for (Hook* hook : hooks) {
    const std::optional<int> receiver = hook->receiver(slice);
    if (!receiver) continue;
    if (*receiver == comm.rank()) {
      State received(source == comm.rank() ? 0 : modes);
      if (source != comm.rank()) comm.receive(received, source, hook_tag);
      failure.attempt([&] { hook->on_slice(slice, source == comm.rank() ? u : received); });
    } else if (source == comm.rank() && *receiver == 0) {
      comm.hand_over(u, 0, hook_tag);  // All ranks may be sending to rank 0.
    } else if (source == comm.rank()) {
      comm.send(u, *receiver, hook_tag);
    }
  }
}

}  // namespace apint
