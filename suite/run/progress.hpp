#pragma once

#include <string>
#include <utility>

#include "apint/experiment.hpp"
#include "libcore/comm.hpp"

namespace apint {

/// The caller's callbacks, as the work uses them. None of these throws, since other ranks may be
/// waiting: a callback's exception is kept, and counts as a request to stop.
class Progress {
 public:
  /// Only one rank `speaks`.
  explicit Progress(Callbacks callbacks, bool speaks = true)
      : callbacks_(std::move(callbacks)), speaks_(speaks) {}

  void start(std::string task) { task_ = std::move(task); }
  void update(double share) { tell(callbacks_.progress, task_, share); }
  void say(const std::string& text) { tell(callbacks_.message, text); }
  void warn(const std::string& text) { tell(callbacks_.warning, text); }

  /// Asks the caller. Once true, it stays so.
  bool must_stop() {
    if (callbacks_.stop && !is_stopped_) failure_.attempt([&] { is_stopped_ = callbacks_.stop(); });
    return is_stopped();
  }
  [[nodiscard]] bool is_stopped() const { return is_stopped_ || failure_; }

  [[nodiscard]] const Callbacks& callbacks() const { return callbacks_; }
  [[nodiscard]] const FirstFailure& failure() const { return failure_; }

 private:
  void tell(const auto& callback, const auto&... news) {
    if (speaks_ && callback) failure_.attempt([&] { callback(news...); });
  }

  Callbacks callbacks_;
  bool speaks_;
  bool is_stopped_ = false;
  std::string task_;
  FirstFailure failure_;
};

}  // namespace apint
