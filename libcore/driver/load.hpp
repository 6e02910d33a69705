#pragma once

#include <algorithm>
#include <memory>
#include <numeric>
#include <vector>

#include "libcore/driver/slices.hpp"

namespace apint {

/// How the cost of a solver varies from slice to slice.
class Load {
 public:
  /// All slices cost the same.
  Load() = default;
  /// From the steps of each slice, for a solver that takes `width` slices at once. A batch costs as
  /// much as its dearest slice.
  Load(std::vector<double> steps, int width)
      : steps_(std::make_shared<const std::vector<double>>(std::move(steps))) {
    const auto slices = static_cast<int>(steps_->size());
    mean_batch_ = batches({0, slices}, width) / groups_of(slices, width);
    peak_ =
        std::ranges::max(*steps_) * slices / std::accumulate(steps_->begin(), steps_->end(), 0.0);
  }

  /// The cost of these slices, taken `width` at a time, in units of the mean batch.
  [[nodiscard]] double batches(Slices slices, int width = 1) const {
    if (!steps_) return groups_of(slices.count(), width);
    double sum = 0;
    for (int first = slices.first; first < slices.last; first += width) {
      sum += *std::max_element(steps_->begin() + first,
                               steps_->begin() + std::min(slices.last, first + width));
    }
    return sum / mean_batch_;
  }

  /// The dearest slice over the mean one.
  [[nodiscard]] double peak() const { return peak_; }

 private:
  std::shared_ptr<const std::vector<double>> steps_;
  double mean_batch_ = 1, peak_ = 1;
};

/// The loads of a run's two solvers.
struct Loads {
  Load coarse{};
  std::vector<Load> by_grade{};  ///< Of the fine solver. May be empty.

  [[nodiscard]] Load fine(int grade) const {
    return by_grade.empty() ? Load() : by_grade.at(grade);
  }
};

}  // namespace apint
