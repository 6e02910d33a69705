#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "apint/parareal.hpp"
#include "apint/program.hpp"
#include "averages/triad_plan.hpp"
#include "formulas/text_equation.hpp"
#include "integrators/solver.hpp"
#include "suite/descriptor/named.hpp"
#include "suite/io/json.hpp"

namespace apint {

/// A formula in the axes and the parameters, as it was given for a real or a complex field.
struct InitialFormula {
  std::string field, text;
  bool is_imaginary_part = false;
};

/// A constant, a formula, or a value for each grid point.
using InitialField = std::variant<double, InitialFormula, std::vector<double>>;

/// An equation with its parameters and initial fields.
struct ProblemSpec {
  ProblemType type;
  Parameters parameters;
  std::optional<TextEquation> equation;         ///< If it was given as text.
  std::map<std::string, InitialField> initial;  ///< Absent fields are zero.

  std::vector<std::string> fields;  ///< All real: a complex psi is psi_re and psi_im.
  std::vector<std::string> complex_fields;
  std::size_t dimensions = 0, diagnostics = 0;
  std::size_t points = 1, points_along_x = 1;
  TriadLimits triads;
  bool is_forced = false;  ///< N depends on t.

  /// Until then `modes` is an estimate, and `fastest_rate` is 0.
  bool is_built = false;
  std::size_t modes = 0;
  double fastest_rate = 0;         ///< λmax/ε
  std::vector<double> some_rates;  ///< ω/ε, for estimates.
  std::vector<std::string> warnings;

  [[nodiscard]] double epsilon() const { return parameters.at("epsilon"); }
  [[nodiscard]] Problem build() const;
  /// The one or two fields that a name stands for, or none.
  [[nodiscard]] std::vector<std::string> fields_named(const std::string& name) const;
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
  bool mean_error = false;  ///< Report the error in the norm of Andrews and Wingate too.
  bool headline = false;

  [[nodiscard]] bool is_parareal() const { return coarse.has_value(); }
  [[nodiscard]] double duration() const { return slices * slice_length; }
};

/// What docs/descriptor.md describes, checked.
struct Descriptor {
  std::string name;
  bool reference = true, serial_fine = true, best_serial = true;
  std::optional<double> reference_accuracy;  ///< By default, as high as can be had.
  std::optional<int> repeats;
  bool brief = false;  ///< The result leaves out what is large in each run.
  std::vector<RunSpec> runs;
  /// As JSON with all defaults, which needs no other file and reads back as the same descriptor.
  std::string text;
  Json resolved;
};

/// The distinct problems, in the order in which runs first use them.
std::vector<std::shared_ptr<const ProblemSpec>> problems_of(const Descriptor& descriptor);

/// A sentence for each of the run's averages that has too few samples not to alias.
std::vector<std::string> aliasing_notes(const RunSpec& run);

/// The built-in problems and methods, and a program's own.
struct FullRegistry {
  std::vector<ProblemType> problems;
  std::vector<Integrator> methods;
};

/// `additions` replace the built-in ones of the same name.
FullRegistry full_registry(const Registry& additions = {});

}  // namespace apint
