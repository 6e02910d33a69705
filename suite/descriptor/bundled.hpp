#pragma once

#include <span>
#include <string_view>

namespace apint {

/// A descriptor of experiments/, built into the program.
struct BundledExperiment {
  std::string_view name, text;
};

std::span<const BundledExperiment> bundled_experiments();

}  // namespace apint
