#pragma once

#include "suite/run/reference.hpp"
#include "suite/run/spectral_tail.hpp"

namespace apint {

/// What is measured of a solution at all its slice ends.
struct Measures {
  double error = 0;  ///< Against the reference.
  Named<Number> field_errors{};
  Number mean_error{}, spectral_tail{};
  /// The tail is large, and so is that of the reference: the grid is too coarse. After a divergence
  /// only the reference counts.
  bool is_unresolved = false;
  double seconds = 0;  ///< That measuring took.
};

/// Measures each slice end on the rank that holds the reference there.
class SolutionMeasures : public Hook {
 public:
  /// Collective. `reference` may be null. A resumed run gives what it had `saved`.
  SolutionMeasures(const Comm& comm, const InitialValueProblem& ivp, const RunSpec& run,
                   const Reference* reference, const SerialStage& saved = {});

  [[nodiscard]] std::optional<int> receiver(int slice) const override {
    return owner_of(slice, comm_.size());
  }
  void on_slice(int slice, ConstModes u) override;

  /// Collective. The largest so far.
  [[nodiscard]] double error() const { return comm_.max(error_); }
  [[nodiscard]] double tail() const { return comm_.max(tail_); }
  [[nodiscard]] FieldGaps fields() const { return fields_.of_all(comm_); }
  /// The terms of the mean error, if the run asks for it. There is one for each slice, so that
  /// their sum does not depend on the ranks.
  [[nodiscard]] std::optional<Trajectory>& mean_error_terms() { return terms_; }

  /// Collective, once the solve has ended.
  Measures finish(bool has_diverged);

 private:
  double reference_tail();
  [[nodiscard]] Named<Number> field_errors() const;

  const Comm& comm_;
  const Problem& problem_;
  FieldDistance& distance_;
  const RunSpec& run_;
  const Reference* reference_;
  std::optional<SpectralTail> tail_of_;
  double error_, tail_, seconds_ = 0;
  FieldGaps fields_;
  std::optional<Trajectory> terms_;
};

}  // namespace apint
