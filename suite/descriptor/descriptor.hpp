#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "apint/parareal.hpp"
#include "apint/program.hpp"
#include "integrators/solver.hpp"
#include "suite/io/reader.hpp"

namespace apint {

/// An equation with its parameters and initial fields.
struct ProblemSpec {
  ProblemType type;
  Parameters parameters;
  Json initial;  ///< A formula or a list of values for each field that is not zero.

  std::vector<std::string> fields;
  std::size_t dimensions = 0;
  std::size_t points = 1, points_along_x = 1;
  int degree = 0;
  std::size_t modes = 0;    ///< An estimate until the problem has been built once.
  double fastest_rate = 0;  ///< λmax/ε
  std::vector<std::string> warnings;

  [[nodiscard]] double epsilon() const { return parameters.at("epsilon"); }
  [[nodiscard]] Problem build() const;
};

struct Probe {
  std::string field;
  int wavenumber;
};

struct RecordSpec {
  int every = 1;
  std::vector<std::string> fields;
  std::vector<Probe> probes;
  bool netcdf = false;
  int path_slices = 0, path_points = 0;  ///< No paths if 0.
};

struct RunSpec {
  std::string name, group;
  std::shared_ptr<const ProblemSpec> problem;  ///< One object for all runs on the same problem.
  int slices = 1;
  double slice_length = 1;
  SolverSpec fine;                   ///< In a serial run, the solver.
  std::optional<SolverSpec> coarse;  ///< Set in a parareal run.
  int iterations = 0;
  std::optional<double> tolerance;
  Schedule schedule = Schedule::pipelined;
  std::optional<RecordSpec> record;

  [[nodiscard]] double duration() const { return slices * slice_length; }
};

/// What docs/descriptor.md describes, checked.
struct Descriptor {
  std::string name;
  bool reference = true, serial_fine = true, best_serial = true;
  std::vector<RunSpec> runs;
  Json resolved;  ///< Needs no other file, and reads back as the same descriptor.
};

/// What a descriptor is read against.
struct ReadContext {
  const Registry& registry;
  /// Where CSV files are looked for. Without it, none are read.
  std::optional<std::filesystem::path> folder{};
  std::string default_name = "result";
  int ranks = 1;
  double bytes_per_rank = std::numeric_limits<double>::infinity();
  /// Also test each problem's assumptions and resolution, which a second reading can skip.
  bool examine = true;
};

/// Throws InputError with all faults, one to a line.
Descriptor read_descriptor(const Document& document, const ReadContext& context);
/// The same, leaving the faults to the caller.
Descriptor read_descriptor(const Document& document, const ReadContext& context, Faults& faults);

/// The distinct problems, in the order in which runs first use them.
std::vector<std::shared_ptr<const ProblemSpec>> problems_of(const Descriptor& descriptor);

/// A sentence for each of the run's averages that has too few samples not to alias.
std::vector<std::string> aliasing_notes(const RunSpec& run);

/// The built-in problems and methods, then `additions`. Throws if a name is taken.
Registry full_registry(const Registry& additions = {});

}  // namespace apint
