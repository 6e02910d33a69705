#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

namespace apint {

/// The longest step that a solver may take: a number, or a function of the time at which a slice
/// starts. A slice takes the fewest equal steps that are no longer, whatever other slices do.
class StepSize {
 public:
  // NOLINTNEXTLINE(google-explicit-constructor): a number is a step.
  StepSize(double constant = 0) : constant_(constant) {}
  /// `formula` is the function as a descriptor would give it.
  StepSize(std::function<double(double t)> in_time, std::string formula)
      : in_time_(std::move(in_time)), formula_(std::move(formula)) {}

  [[nodiscard]] bool varies() const { return static_cast<bool>(in_time_); }
  /// Empty for a number.
  [[nodiscard]] const std::string& formula() const { return formula_; }
  /// Throws InputError where a function is not positive and finite.
  [[nodiscard]] double at(double time) const;

  /// The steps in the slice of that length that starts at that time.
  [[nodiscard]] std::int64_t count(double length, double time) const;
  /// The fewest, the mean and the most, over so many slices from the time 0. Of more than a million
  /// slices it looks at a million, evenly spaced.
  struct Counts {
    double least, mean, most;
  };
  [[nodiscard]] Counts counts(double length, double slices) const;

  bool operator==(const StepSize& other) const {
    return constant_ == other.constant_ && formula_ == other.formula_;
  }

 private:
  double constant_ = 0;
  std::function<double(double)> in_time_;
  std::string formula_;
};

/// The least m for which length/m ≤ step, allowing for rounding.
std::int64_t steps_in(double length, double step);

}  // namespace apint
