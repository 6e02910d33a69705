#pragma once

#include <filesystem>

#include "suite/run/journal.hpp"
#include "suite/run/progress.hpp"

namespace apint {

/// Makes all runs of a descriptor that the journal does not have yet. Collective, as are its
/// failures. NetCDF files go to `out`.
void run_experiment(const Descriptor& descriptor, const Registry& registry,
                    const std::filesystem::path& out, Journal& journal, Progress& progress);

/// On rank 0: the result, with the runs that are finished.
Json result_of(const Descriptor& descriptor, Journal& journal);

}  // namespace apint
