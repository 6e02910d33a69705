#pragma once

#include <string>
#include <utility>

#include "apint/experiment.hpp"
#include "libcore/hooks.hpp"

namespace apint {

/// The caller's callbacks, as the work uses them. None of these throws, since other ranks may be
/// waiting: a callback's exception is kept, and counts as a request to stop.
class Progress {
 public:
  /// Only one rank `speaks`. All that it says begins with `prefix`.
  explicit Progress(Callbacks callbacks, bool speaks = true, std::string prefix = "")
      : callbacks_(std::move(callbacks)), speaks_(speaks), prefix_(std::move(prefix)) {}

  void start(const std::string& task) { task_ = prefix_ + task; }
  void update(double share) { tell(callbacks_.progress, task_, share); }
  void say(const std::string& text) { tell(callbacks_.message, prefix_ + text); }
  void warn(const std::string& text) { tell(callbacks_.warning, prefix_ + text); }

  /// Asks the caller. Once true, it stays so.
  bool must_stop() {
    if (callbacks_.stop && !is_stopped_) failure_.attempt([&] { is_stopped_ = callbacks_.stop(); });
    return is_stopped();
  }
  [[nodiscard]] bool is_stopped() const { return is_stopped_ || failure_; }

  [[nodiscard]] const Callbacks& callbacks() const { return callbacks_; }
  [[nodiscard]] const FirstFailure& failure() const { return failure_; }

 private:
  void tell(const auto& callback, const auto&... arguments) {
    if (speaks_ && callback) failure_.attempt([&] { callback(arguments...); });
  }

  Callbacks callbacks_;
  bool speaks_;
  std::string prefix_;
  bool is_stopped_ = false;
  std::string task_;
  FirstFailure failure_;
};

/// Shows how far a solve has come, under the name of its task.
class ProgressHook : public Hook {
 public:
  ProgressHook(Progress& progress, const std::string& task) : progress_(progress) {
    progress.start(task);
  }
  void on_progress(double share) override { progress_.update(share); }

 private:
  Progress& progress_;
};

}  // namespace apint
