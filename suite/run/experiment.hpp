#pragma once

#include "apint/experiment.hpp"
#include "suite/run/journal.hpp"

namespace apint {

/// The work on a descriptor that has been read. Both run_experiment() and `apint run` are this.
/// The descriptor, the registry and the communicator must outlive it.
class Experiment {
 public:
  /// Collective. Opens the checkpoint, and throws if that is damaged or of another descriptor.
  Experiment(const Descriptor& descriptor, const FullRegistry& registry, const Comm& comm,
             const ExperimentOptions& options);

  /// Makes the runs that are not finished. Collective, as are Stopped and SharedFailure.
  void run();

  /// On rank 0: the runs that are finished, also after a failure.
  [[nodiscard]] Result result();
  /// The checkpoint's file, or empty.
  [[nodiscard]] const std::filesystem::path& checkpoint() const { return journal_.path(); }
  /// The exception of a callback on this rank.
  [[nodiscard]] const FirstFailure& callback_failure() const { return progress_.failure(); }

 private:
  void announce_resumption();
  void run_problem(const ProblemSpec& problem, std::size_t position);

  const Descriptor& descriptor_;
  const FullRegistry& registry_;
  const Comm& comm_;
  std::filesystem::path folder_;
  Progress progress_;
  Journal journal_;
  Provenance provenance_;
};

}  // namespace apint
