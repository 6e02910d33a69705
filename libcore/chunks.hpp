#pragma once

#include <algorithm>

#include "libcore/comm.hpp"

namespace apint {

/// Cuts long work into chunks of about equal time, between which the ranks can pause. The
/// lengths follow the clock, so nothing that is computed may depend on them.
class Chunks {
 public:
  Chunks(double seconds, int most_items) : seconds_(seconds), most_(std::max(1, most_items)) {}

  /// The number of items in the next chunk.
  [[nodiscard]] int items() const { return items_; }

  /// Collective. Takes the time that a full chunk took.
  void adapt(const Comm& comm, double seconds) {
    const double took = comm.max(seconds);
    if (took < seconds_ / 2) items_ = std::min(most_, 2 * items_);
    if (took > seconds_ * 2) items_ = std::max(1, items_ / 2);
  }

 private:
  double seconds_;
  int most_;
  int items_ = 1;
};

}  // namespace apint
