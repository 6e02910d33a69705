#include "cli/terminal.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>

#include "libcore/comm.hpp"
#include "suite/descriptor/estimate.hpp"
#include "suite/io/text.hpp"

namespace apint {

Terminal::Terminal(bool speaks) : speaks_(speaks), is_terminal_(::isatty(STDERR_FILENO) != 0) {}

Callbacks Terminal::callbacks() {
  return {.progress = [this](const std::string& task, double share) { show(task, share); },
          .message = [this](const std::string& text) { say(text); },
          .warning = [this](const std::string& text) { say("warning: " + text); }};
}

void Terminal::show(const std::string& task, double share) {
  if (!speaks_) return;
  const double time = now();
  if (task != task_) {
    task_ = task;
    last_shown_ = first_time_ = time;
    first_share_ = share;
  }
  // In a log, lines come ever more rarely.
  const double interval = is_terminal_ ? 0.25 : std::max(3.0, (time - first_time_) / 4);
  if (time - last_shown_ < interval || share <= first_share_) return;
  last_shown_ = time;
  const double left = (time - first_time_) * (1 - share) / (share - first_share_);
  const std::string status =
      fmt::format(": {:.0f}%, about {} left", 100 * share, format_duration(left));
  if (!is_terminal_) {
    say(task_ + status);
    return;
  }
  winsize window{};
  ::ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
  const std::size_t width = window.ws_col > 40 ? window.ws_col - 1U : 79;
  std::fputs(("\r" + printable(task_).substr(0, width - status.size()) + status + "\x1b[K").c_str(),
             stderr);
  is_drawn_ = true;
}

void Terminal::say(const std::string& line) {
  clear();
  if (speaks_) std::fputs((printable(line) + '\n').c_str(), stderr);
}

void Terminal::clear() {
  if (is_drawn_) std::fputs("\r\x1b[K", stderr);
  is_drawn_ = false;
}

}  // namespace apint
