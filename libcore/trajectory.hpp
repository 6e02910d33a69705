#pragma once

#include <cstddef>
#include <functional>

#include "libcore/comm.hpp"

namespace apint {

/// Blocks of neighbouring slices are dealt out to the ranks in turn, like cards.
constexpr int owner_of(int slice, int ranks, int block = 1) {
  return slice / block % ranks;
}

/// How many of the first `slices` slices a rank holds.
constexpr int slices_held(int slices, int rank, int ranks, int block = 1) {
  const int blocks = slices / block;
  const int next = blocks % ranks;
  return blocks / ranks * block + (rank < next ? block : rank == next ? slices % block : 0);
}

/// A state for each slice, each stored on the rank that holds the slice.
class Trajectory {
 public:
  Trajectory(const Comm& comm, int slices, std::size_t modes, int block = 1)
      : comm_(&comm),
        slices_(slices),
        block_(block),
        modes_(modes),
        data_(slices_held(slices, comm.rank(), comm.size(), block) * modes) {}

  [[nodiscard]] int slices() const { return slices_; }
  [[nodiscard]] std::size_t modes() const { return modes_; }
  [[nodiscard]] int block() const { return block_; }
  [[nodiscard]] int holder(int slice) const { return owner_of(slice, comm_->size(), block_); }
  [[nodiscard]] bool holds(int slice) const { return holder(slice) == comm_->rank(); }

  /// For a slice that this rank holds.
  Modes operator[](int slice) { return Modes(data_).subspan(offset(slice), modes_); }
  ConstModes operator[](int slice) const {
    return ConstModes(data_).subspan(offset(slice), modes_);
  }
  /// The states of `count` slices of one block, one after another.
  Modes states(int first, int count) { return Modes(data_).subspan(offset(first), count * modes_); }

  /// Moves the states to the ranks that hold them in blocks of this size. Collective.
  void redistribute(int block);

  /// Shows rank 0 every `stride`-th state in turn: those of slices stride − 1, 2·stride − 1, …
  /// Collective, as is a failure of `visit`.
  void visit_on_root(const std::function<void(int slice, ConstModes u)>& visit,
                     int stride = 1) const;

  /// Has rank 0 supply every state in turn. Collective, as is a failure of `supply`.
  void fill_from_root(const std::function<void(Modes u)>& supply);

 private:
  [[nodiscard]] std::size_t offset(int slice) const {
    return (slice / block_ / comm_->size() * block_ + slice % block_) * modes_;
  }

  const Comm* comm_;
  int slices_, block_;
  std::size_t modes_;
  State data_;
};

}  // namespace apint
