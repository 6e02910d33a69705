#pragma once

#include <cstddef>
#include <functional>

#include "libcore/comm.hpp"

namespace apint {

/// Slices are dealt out in turn, like cards. Each rank then has work from the first moment to the
/// last, however few ranks there are and however many early slices have become exact.
constexpr int owner_of(int slice, int ranks) {
  return slice % ranks;
}

/// How many of the first `slices` slices a rank holds.
constexpr int slices_held(int slices, int rank, int ranks) {
  return slices / ranks + (rank < slices % ranks ? 1 : 0);
}

/// A state for each slice, each stored on the rank that holds the slice.
class Trajectory {
 public:
  Trajectory(const Comm& comm, int slices, std::size_t modes)
      : comm_(&comm),
        slices_(slices),
        modes_(modes),
        data_(slices_held(slices, comm.rank(), comm.size()) * modes) {}

  [[nodiscard]] int slices() const { return slices_; }
  [[nodiscard]] std::size_t modes() const { return modes_; }
  [[nodiscard]] bool holds(int slice) const {
    return owner_of(slice, comm_->size()) == comm_->rank();
  }

  /// For a slice that this rank holds.
  Modes operator[](int slice) { return Modes(data_).subspan(offset(slice), modes_); }
  ConstModes operator[](int slice) const {
    return ConstModes(data_).subspan(offset(slice), modes_);
  }

  /// Shows rank 0 every `stride`-th state in turn: those of slices stride − 1, 2·stride − 1, …
  /// Collective, as is a failure of `visit`.
  void visit_on_root(const std::function<void(int slice, ConstModes u)>& visit,
                     int stride = 1) const;

  /// Has rank 0 supply every state in turn. Collective, as is a failure of `supply`.
  void fill_from_root(const std::function<void(Modes u)>& supply);

 private:
  [[nodiscard]] std::size_t offset(int slice) const { return slice / comm_->size() * modes_; }

  const Comm* comm_;
  int slices_;
  std::size_t modes_;
  State data_;
};

}  // namespace apint
