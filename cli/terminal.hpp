#pragma once

#include <string>

#include "apint/experiment.hpp"

namespace apint {

/// Talks to the user on stderr: one line that is redrawn on a terminal, plain lines in a log.
class Terminal {
 public:
  /// Only one rank `speaks`.
  explicit Terminal(bool speaks);
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal() { clear(); }

  /// They show progress, messages and warnings here.
  [[nodiscard]] Callbacks callbacks();
  /// A line that stays.
  void say(const std::string& line);
  void clear();

 private:
  void show(const std::string& task, double share);

  bool speaks_, is_terminal_;
  bool is_drawn_ = false;
  std::string task_;
  double last_shown_ = 0;
  double first_time_ = 0, first_share_ = 0;  ///< A resumed task does not start from 0.
};

}  // namespace apint
