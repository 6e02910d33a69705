#pragma once

#include <map>

#include "suite/run/checkpoint.hpp"
#include "suite/run/initial_value_problem.hpp"

namespace apint {

/// The converged solution of one problem, at the slice ends of all its runs. Each state is stored
/// on the rank that holds the slice.
class Reference {
 public:
  /// Solves for it, or restores it. Collective. `position` is its place in the result's references.
  Reference(const Comm& comm, const InitialValueProblem& ivp, const Descriptor& descriptor,
            std::size_t position, Checkpoint& checkpoint, Progress& progress);

  /// At the end of a slice that this rank holds. Empty past a blow-up.
  [[nodiscard]] ConstModes state(double slice_length, int slice) const;
  /// The error of u there. NaN past a blow-up.
  [[nodiscard]] double error(double slice_length, int slice, ConstModes u) const;
  /// The size of the solution at the start of any slice.
  [[nodiscard]] double start_size(double slice_length, int slice) const {
    return ends_.at(slice_length).start_sizes[slice];
  }
  /// The largest of all its modes.
  [[nodiscard]] double largest() const { return largest_; }
  /// By its position. Such a field has no relative error.
  [[nodiscard]] bool is_zero_but_for_rounding(std::size_t field) const {
    return fields_.is_rounding(field);
  }
  /// The estimate of its own error in a field, relative to that field.
  [[nodiscard]] double accuracy(std::size_t field) const { return fields_.relative(field); }
  /// The states that state() and error() read.
  [[nodiscard]] Trajectory& states(double slice_length) { return ends_.at(slice_length).states; }

  [[nodiscard]] std::size_t position() const { return position_; }
  [[nodiscard]] const ReferenceSummary& summary() const { return summary_; }
  /// The estimate of its own error.
  [[nodiscard]] double accuracy() const { return summary_.accuracy.value_or(HUGE_VAL); }
  /// What the descriptor asked for.
  [[nodiscard]] Number asked_accuracy() const { return asked_accuracy_; }
  /// The estimate is good to a factor of 10, so an error within that may be the reference's own.
  [[nodiscard]] bool cannot_measure(double error) const { return error < 10 * accuracy(); }

 private:
  /// The states at the ends of slices of one length.
  struct SliceEnds {
    SliceEnds(Trajectory empty, Checkpoint& checkpoint, std::size_t number, bool restore);
    Trajectory states;
    Checkpoint::Section section;
    std::vector<double> start_sizes;
  };

  [[nodiscard]] bool is_known(double slice_length, int slice) const;

  const InitialValueProblem& ivp_;
  std::size_t position_;
  Number asked_accuracy_;
  std::map<double, SliceEnds> ends_;  ///< By slice length.
  ReferenceSummary summary_;
  FieldGaps fields_;  ///< Between it and its check.
  double largest_ = 0;
};

}  // namespace apint
