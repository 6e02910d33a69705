#pragma once

#include <csignal>

namespace apint {

/// While this lives, SIGTERM and SIGINT ask the run to stop. If it has not within a few seconds,
/// being deep inside one slice, the process ends with status 3 by itself.
class StopSignals {
 public:
  explicit StopSignals(bool is_root);
  StopSignals(const StopSignals&) = delete;
  StopSignals& operator=(const StopSignals&) = delete;
  ~StopSignals();

  /// True after a signal. The run has then noticed, and takes the time that it needs to save.
  static bool heed();

 private:
  struct sigaction term_ {
  }, interrupt_{}, alarm_{};
};

}  // namespace apint
