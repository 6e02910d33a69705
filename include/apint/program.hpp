#pragma once

#include "apint/export.hpp"
#include "apint/registry.hpp"

namespace apint {

/// Runs the whole `apint` command line, with these problems and methods beside the built-in ones,
/// and returns the exit status. Starts and ends MPI unless the caller has started it.
APINT_API int run_program(int argc, char** argv, const Registry& additions = {});

}  // namespace apint
