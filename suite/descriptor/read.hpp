#pragma once

#include <filesystem>
#include <limits>
#include <optional>
#include <string>

#include "suite/descriptor/descriptor.hpp"
#include "suite/io/keys.hpp"

namespace apint {

/// What a descriptor is read against.
struct ReadContext {
  const FullRegistry& registry;
  /// Where CSV files are looked for. Without it, none are read.
  std::optional<std::filesystem::path> folder{};
  std::string default_name = "result";
  int ranks = 1;
  double bytes_per_rank = std::numeric_limits<double>::infinity();
  /// Also test each problem's assumptions and resolution, which a second reading can skip.
  bool examine = true;
};

/// Reads the keys, decides whether the work fits in memory, and only then builds the problems.
/// Throws InputError with all faults, one to a line.
Descriptor read_descriptor(const Document& document, const ReadContext& context);

/// The keys of the top level. Those of runs and problems are in their own files.
void declare_descriptor(Keys& keys, const ReadContext& context, Descriptor& descriptor);

}  // namespace apint
