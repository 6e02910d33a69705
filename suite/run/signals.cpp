#include "suite/run/signals.hpp"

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

void leave_quietly(int /*signal*/) {
  ::sleep(1);  // A launcher ends all ranks once one has left, so the one that speaks goes first.
  ::_exit(3);
}

void leave_with_message(int /*signal*/) {
  constexpr std::string_view message =
      "apint: stopped by a signal in the middle of a long solve; any checkpoint is as last saved\n";
  [[maybe_unused]] const auto written = ::write(STDERR_FILENO, message.data(), message.size());
  ::_exit(3);
}

void install_handler(int signal, void (*handler)(int), struct sigaction& previous) {
  struct sigaction action {};
  action.sa_handler = handler;
  action.sa_flags = SA_RESTART;
  ::sigaction(signal, &action, &previous);
}

}  // namespace

StopSignals::StopSignals(bool speaks) {
  stop_flag() = false;
  install_handler(SIGALRM, speaks ? leave_with_message : leave_quietly, alarm_);
  install_handler(SIGTERM, request_stop, term_);
  install_handler(SIGINT, request_stop, interrupt_);
}

StopSignals::~StopSignals() {
  acknowledge();
  ::sigaction(SIGALRM, &alarm_, nullptr);
  ::sigaction(SIGTERM, &term_, nullptr);
  ::sigaction(SIGINT, &interrupt_, nullptr);
}

bool StopSignals::requested() {
  return stop_flag();
}

void StopSignals::acknowledge() {
  if (requested()) ::alarm(0);
}

}  // namespace apint
