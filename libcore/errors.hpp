#pragma once

#include <stdexcept>

namespace apint {

/// The user's input is at fault. The program ends with status 2.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

}  // namespace apint
