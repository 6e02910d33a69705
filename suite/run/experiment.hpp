#pragma once

#include <functional>
#include <span>

#include "apint/experiment.hpp"
#include "libcore/comm.hpp"
#include "suite/descriptor/descriptor.hpp"
#include "suite/result/result.hpp"

namespace apint {

/// Takes the result of the descriptor at that position, on rank 0. After a failure or a stop the
/// result is not complete, and holds the runs that had finished.
using ResultHandler =
    std::function<void(std::size_t position, const Result& result, bool is_complete)>;

/// Makes the runs of descriptors that have been read. The command line, Python, run_experiment()
/// and the tuner all come here. Collective, as are its exceptions: Stopped, SharedFailure, and on
/// the rank where a callback threw, that callback's own.
void run_descriptors(std::span<const Descriptor> descriptors, const FullRegistry& registry,
                     const Comm& comm, const ExperimentOptions& options,
                     const ResultHandler& handle);

}  // namespace apint
