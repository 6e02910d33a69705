#pragma once

#include <optional>
#include <string>
#include <vector>

#include "libcore/comm.hpp"
#include "suite/descriptor/read.hpp"

namespace apint {

/// Where a descriptor comes from, and the --set changes to it.
struct DescriptorSource {
  std::string name;  ///< The path of a descriptor or a result, or a bundled experiment.
  /// JSON to read in its place. CSV files are then looked for in the working directory.
  std::optional<std::string> text{};
  std::vector<std::string> settings{};
};

/// JSON text if it starts with "{", and otherwise a name.
DescriptorSource source_of(const std::string& descriptor, std::vector<std::string> settings);

Descriptor load_descriptor(const DescriptorSource& source, ReadContext context);

/// The same on rank 0 of `comm`, against the memory of its ranks, which all get the outcome.
Descriptor load_descriptor(const DescriptorSource& source, const FullRegistry& registry,
                           const Comm& comm);

/// Reads files, results or bundled experiments, each with the --set `settings`. Throws one
/// InputError with the faults of all.
std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         const ReadContext& context);
std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         const FullRegistry& registry, const Comm& comm);

/// Reads JSON that needs no files and whose problems are known to be sound.
Descriptor descriptor_from(Json json, const FullRegistry& registry,
                           const std::string& source = "descriptor");

}  // namespace apint
