#pragma once

#include <mpi.h>

#include <filesystem>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "apint/export.hpp"
#include "apint/parareal.hpp"
#include "apint/program.hpp"

namespace apint {

/// How a long call talks to its caller, on the caller's thread. Each may be empty. One that throws
/// ends the call as `stop` does, with its exception in place of Stopped.
struct Callbacks {
  /// On rank 0, as often as once a slice. `share` is the part of the task that is done.
  std::function<void(const std::string& task, double share)> progress{};
  /// On rank 0: a sentence.
  std::function<void(const std::string&text)> message{}, warning{};
  /// Asked on each rank, between slices. True on any of them ends the call on all.
  std::function<bool()> stop{};
};

struct ExperimentOptions {
  /// Changes to the descriptor, as for `apint run --set`: "problem.epsilon=0.05".
  std::vector<std::string> settings{};
  /// Where the NetCDF files that a descriptor asks for go. The result itself is not written.
  std::filesystem::path folder = ".";
  /// Progress is saved in this folder, and resumed from it.
  std::optional<std::filesystem::path> checkpoint{};
  double checkpoint_interval = 5;  ///< Seconds.
  Callbacks callbacks{};
};

/// The main findings of one run.
struct RunOutcome {
  std::string name{};
  Status status = Status::ok;
  /// Against the reference solution, if there is one.
  std::optional<double> error{};
  /// The values of each field, x running fastest. NaN if the run diverged.
  std::map<std::string, std::vector<double>> final_state{};
  std::vector<std::string> warnings{};
};

/// The same on every rank.
struct ExperimentResult {
  std::string name{};
  std::vector<RunOutcome> runs{};
  /// The whole result: the text of the file that `apint run` writes.
  std::string json{};
};

/// Thrown on every rank once Callbacks::stop has returned true. A checkpoint is saved first.
class APINT_API Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("stopped on request") {}
};

/// Does the work of `apint run` on the ranks of `comm`, all of which call this with the same
/// arguments. With MPI_COMM_NULL the process works alone, and MPI need not be started.
///
/// `descriptor` is JSON text if it starts with "{", and otherwise names a file or a bundled
/// experiment. `additions` are problems and methods beside the built-in ones.
///
/// Never prints, exits or installs a signal handler. On every rank, bad input throws
/// std::invalid_argument, and any other failure std::runtime_error.
APINT_API ExperimentResult run_experiment(const std::string& descriptor,
                                          const Registry& additions = {},
                                          MPI_Comm comm = MPI_COMM_NULL,
                                          const ExperimentOptions& options = {});

}  // namespace apint
