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
  };

  const InitialValueProblem& ivp_;
  std::size_t position_;
  Number asked_accuracy_;
  std::map<double, SliceEnds> ends_;  ///< By slice length.
  ReferenceSummary summary_;
};

}  // namespace apint
