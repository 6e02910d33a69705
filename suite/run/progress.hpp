#pragma once

#include <string>

namespace apint {

/// Talks to the user on stderr: one line that is redrawn on a terminal, plain lines in a log.
class Progress {
 public:
  /// Only one rank `speaks`.
  explicit Progress(bool speaks);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { clear(); }

  void start(const std::string& task);
  /// Cheap enough to call after every slice.
  void update(double share);
  /// A line that stays.
  void say(const std::string& line);
  void clear();

 private:
  bool speaks_, is_terminal_;
  bool is_drawn_ = false;
  std::string task_;
  double last_shown_ = 0;
  double first_time_ = 0, first_share_ = -1;  ///< A resumed task does not start from 0.
};

}  // namespace apint
