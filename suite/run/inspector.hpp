#pragma once

#include "suite/run/reference.hpp"
#include "suite/run/spectral_tail.hpp"

namespace apint {

/// What is measured of a run's solution beside its error: the tail of its spectrum, and on request
/// its mean error.
class Inspector {
 public:
  /// Collective. With `saved_tail`, it goes on from the checkpoint.
  Inspector(const Bench& bench, const RunSpec& run, const Reference* reference,
            Number saved_tail = {});

  /// On the rank that holds the slice.
  void inspect(int slice, ConstModes u);
  /// Collective. The largest so far.
  [[nodiscard]] double tail() const { return bench_.comm.max(tail_); }
  /// Collective, once all slices have been inspected.
  void report(RunBase& entry);

 private:
  bool reference_is_unresolved();

  const Bench& bench_;
  const RunSpec& run_;
  const Reference* reference_;
  std::optional<SpectralTail> tail_of_;
  double tail_;
  /// One number for each slice, so that their sum does not depend on the ranks.
  std::optional<Trajectory> errors_;
  std::optional<Journal::Entry> entry_;
};

}  // namespace apint
