#include "cli/signals.hpp"

#include <unistd.h>

#include <atomic>
#include <string_view>

namespace apint {
namespace {

/// A signal handler can reach nothing but static storage.
std::atomic<bool>& stop_flag() {
  static constinit std::atomic<bool> flag{false};
  return flag;
}

void request_stop(int /*signal*/) {
  constexpr unsigned grace_seconds = 2;
  if (!stop_flag().exchange(true)) ::alarm(grace_seconds);
}

void leave_with_message(int /*signal*/) {
  constexpr std::string_view message =
      "apint: stopped by a signal in the middle of a long solve; any checkpoint is as last saved\n";
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(3);
}

/// A launcher ends all ranks once one has left, so this speaks only if rank 0 got no signal.
void leave_after_root(int signal) {
  ::sleep(3);
  leave_with_message(signal);
}

void install_handler(int signal, void (*handler)(int), struct sigaction& previous) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  ::sigaction(signal, &action, &previous);
}

}  // namespace

StopSignals::StopSignals(bool is_root) {
  stop_flag() = false;
  install_handler(SIGALRM, is_root ? leave_with_message : leave_after_root, alarm_);
  install_handler(SIGTERM, request_stop, term_);
  install_handler(SIGINT, request_stop, interrupt_);
}

StopSignals::~StopSignals() {
  heed();
  ::sigaction(SIGALRM, &alarm_, nullptr);
  ::sigaction(SIGTERM, &term_, nullptr);
  ::sigaction(SIGINT, &interrupt_, nullptr);
}

bool StopSignals::heed() {
  if (!stop_flag()) return false;
  ::alarm(0);
  return true;
}

}  // namespace apint
