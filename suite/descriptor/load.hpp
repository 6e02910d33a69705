#pragma once

#include <string>
#include <vector>

#include "libcore/comm.hpp"
#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// Reads files, results or bundled experiments, each with the --set `settings`. Throws one
/// InputError with the faults of all.
std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         ReadContext context);

/// The same on rank 0 of `comm`, against the memory of its ranks, which all get the outcome.
std::vector<Descriptor> load_descriptors(const std::vector<std::string>& arguments,
                                         const std::vector<std::string>& settings,
                                         const Registry& registry, const Comm& comm);

/// Reads JSON that needs no files and whose problems are known to be sound.
Descriptor descriptor_from(Json json, const Registry& registry,
                           const std::string& source = "descriptor");

}  // namespace apint
