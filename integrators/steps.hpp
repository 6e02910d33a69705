#pragma once

/// The steps that take a stepper across its slice. A method is written once for both kinds.

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>

#include "libcore/lanes/batch.hpp"

namespace apint {

/// So many steps of one length, for one state or for all lanes alike.
struct EqualSteps {
  using Length = double;
  using Diagonal = Vector;  ///< A factor for each mode, which depends on the length.

  std::int64_t count = 1;

  [[nodiscard]] std::int64_t most() const { return count; }

  static Vector diagonal(double h, const auto& for_length) { return for_length(h); }

  /// `last` if step j is the last, and otherwise `usual`.
  [[nodiscard]] const Vector& factor_after(std::int64_t j, const Vector& usual,
                                           const Vector& last) const {
    return j + 1 < count ? usual : last;
  }
  void after_step(std::int64_t /*j*/, const auto& /*u*/) const {}
  void finish(auto& /*u*/) const {}
};

/// A number of steps, and so a length, for each lane. A lane that has ended goes on with the
/// others, and finish() gives it back the state that it had then. So its bits do not depend on the
/// others.
class StepsByLane {
 public:
  using Length = simd::Pack;
  using Diagonal = Batch;
  using Counts = std::array<std::int64_t, Batch::width>;

  explicit StepsByLane(const Counts& counts) : counts_(counts), most_(std::ranges::max(counts)) {}

  [[nodiscard]] std::int64_t most() const { return most_; }

  static Batch diagonal(Length h, const std::function<Vector(double)>& for_length);

  /// In each lane, `last` if step j is its last, and otherwise `usual`.
  const Batch& factor_after(std::int64_t j, const Batch& usual, const Batch& last) {
    if (j + 1 == most_) return last;
    if (!some_lane_ends(j)) return usual;
    copy(usual, blend_);
    copy_ending_lanes(j, last, blend_);
    return blend_;
  }

  void after_step(std::int64_t j, const Batch& u) {
    if (!some_lane_ends(j)) return;
    if (ends_.size() == 0) copy(u, ends_);
    copy_ending_lanes(j, u, ends_);
  }

  void finish(Batch& u) const { copy(ends_, u); }

 private:
  static void copy(const Batch& from, Batch& to) {
    if (to.size() != from.size()) to = Batch(from.size());
    to.assign(std::identity(), from);
  }

  [[nodiscard]] bool some_lane_ends(std::int64_t j) const {
    return std::ranges::count(counts_, j + 1) > 0;
  }

  void copy_ending_lanes(std::int64_t j, const Batch& from, Batch& to) const {
    for (std::size_t lane = 0; lane < Batch::width; ++lane) {
      if (counts_[lane] == j + 1) to.copy_lane_from(lane, from);
    }
  }

  Counts counts_;
  std::int64_t most_;
  Batch blend_, ends_;
};

}  // namespace apint
