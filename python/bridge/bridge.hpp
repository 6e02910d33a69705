#pragma once

/// What the Python package needs of the library beyond its installed headers. These functions are
/// compiled into the library, so that a portable build chooses its instructions for Python too.

#include <array>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "apint/experiment.hpp"

namespace apint::bridge {

/// JSON, and the text that the command line prints for it.
using Described = std::pair<std::string, std::string>;

/// Tables in HTML, and figures in SVG with their captions.
using Display =
    std::pair<std::vector<std::string>, std::vector<std::pair<std::string, std::string>>>;

struct TuningRequest {
  std::string run;
  int ranks;
  double error;
  bool against_reference;
  std::optional<double> seconds;
  std::set<std::string> without;
};

// A `descriptor` is JSON text, a path or a bundled name, as for run_experiment.

/// Checked, and with defaults filled in. The first gives nothing for a descriptor.
APINT_API std::optional<std::string> result_text(const std::string& argument);
APINT_API std::string descriptor_text(const std::string& argument);

APINT_API Described check(const std::string& descriptor, const std::vector<std::string>& settings,
                          int ranks, int ranks_per_node);
APINT_API Described tune(const std::string& descriptor, const std::vector<std::string>& settings,
                         const TuningRequest& request, const Callbacks& callbacks);
/// Of two paths, or two JSON texts. `tolerances` are named like the options of `apint compare`.
APINT_API Described compare(const std::string& baseline, const std::string& candidate,
                            bool deterministic, const std::map<std::string, double>& tolerances);

/// Of a result's JSON text: what `apint run` prints, and its tables and figures for a notebook.
APINT_API std::string summary(const std::string& result);
APINT_API Display display(const std::string& result);
/// A measured speedup as the summary prints it.
APINT_API std::string net_text(double net, std::size_t samples,
                               const std::optional<std::array<double, 2>>& interval);

APINT_API std::string version();
APINT_API std::string mpi_library();

/// Starts MPI under a launcher. Returns MPI_COMM_WORLD, unless this process is by itself, and
/// whether this call started MPI.
APINT_API std::pair<std::optional<MPI_Fint>, bool> start_world();
APINT_API void end_world();

/// The offer of the lowest rank that makes one. Collective.
APINT_API std::optional<std::string> first_offer(MPI_Comm comm,
                                                 const std::optional<std::string>& offer);

}  // namespace apint::bridge
