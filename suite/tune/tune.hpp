#pragma once

#include <string>

#include "suite/tune/search.hpp"

namespace apint {

struct Tuned {
  Json descriptor;      ///< With what was reached under "tuning".
  std::string summary;  ///< For the terminal.
};

/// Tunes the run of that name, or else the first parareal run, or else the first run, and checks
/// the choice by running it.
Tuned tune(const Descriptor& descriptor, const std::string& run_name, const FullRegistry& registry,
           const TuningGoal& goal, Progress& progress);

}  // namespace apint
