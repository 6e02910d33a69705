#include "suite/run/reference_reader.hpp"

namespace apint {
namespace {

/// States come in blocks of 2 MB, and 32 of those are kept.
constexpr std::size_t modes_in_block = 1U << 17U, kept_modes = 1U << 22U;

}  // namespace

void ReferenceReader::on_root(const Comm& comm, Reference& reference, Checkpoint& checkpoint,
                              const std::function<void(ReferenceReader&)>& work) {
  ReferenceReader reader(comm, reference, checkpoint);
  FirstFailure failure;
  if (comm.is_root()) {
    failure.attempt([&] { work(reader); });
    if (failure && reader.is_serving_) failure.rethrow();  // The others have thrown it too.
  }
  while (reader.serve({})) {
  }
  comm.share_failure(failure);
}

ConstModes ReferenceReader::state(double slice_length, int slice) {
  if (now() > next_pause_) {
    serve({Request::Kind::pause});
    next_pause_ = now() + 0.1;
  }
  const Trajectory& all = reference_.states(slice_length);
  if (comm_.size() == 1) return all[slice];
  const std::size_t modes = all.modes();
  const auto block = static_cast<int>(std::max<std::size_t>(1, modes_in_block / modes));
  const std::pair key(slice_length, slice - slice % block);
  if (!blocks_.contains(key)) {
    // The slices come round in cycles, so the newest block is the one that is needed last.
    if (blocks_.size() * block * modes >= kept_modes) blocks_.erase(newest_);
    newest_ = key;
    const int last = std::min(all.slices(), key.second + block);
    serve({Request::Kind::states, slice_length, key.second, last},
          blocks_[key] = State((last - key.second) * modes));
  }
  return ConstModes(blocks_[key]).subspan(slice % block * modes, modes);
}

bool ReferenceReader::serve(Request request, Modes states) {
  constexpr int reader_tag = 13;
  is_serving_ = true;
  request = comm_.from_root(request);
  if (request.kind == Request::Kind::pause) checkpoint_.pause(false);
  const Comm polling = comm_.polling();
  for (int slice = request.first; slice < request.last; ++slice) {
    const Trajectory& all = reference_.states(request.slice_length);
    if (comm_.is_root()) {
      const Modes u = states.subspan((slice - request.first) * all.modes(), all.modes());
      if (all.holds(slice)) {
        std::ranges::copy(all[slice], u.begin());
      } else {
        polling.receive(u, all.holder(slice), reader_tag);
      }
    } else if (all.holds(slice)) {
      polling.send(all[slice], 0, reader_tag);
    }
  }
  is_serving_ = false;
  return request.kind != Request::Kind::end;
}

}  // namespace apint
