#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/declarations/declarations.hpp"
#include "suite/present/origin.hpp"
#include "suite/present/point.hpp"
#include "suite/present/table.hpp"
#include "suite/result/derived.hpp"
#include "suite/result/settings.hpp"

namespace apint::present {

using declarations::Claim, declarations::Declarations, declarations::DeclaredFigure,
    declarations::Expression, declarations::Guide, declarations::Query, declarations::Series,
    declarations::Term, declarations::Topic;

/// A result, with what its descriptor says about it. Throws InputError for bad declarations.
struct Experiment : Result {
  explicit Experiment(Result result);

  Settings settings;
  Declarations declared;
};
using Experiments = std::vector<Experiment>;

/// The results at these paths, each file once. Where two have one name, the later gets a number.
/// Throws InputError if there are none.
Experiments load_experiments(const std::vector<std::filesystem::path>& paths);

/// `name`, with a number appended if it is already in `taken`. The answer is added to `taken`.
std::string unused_name(const std::string& name, std::vector<std::string>& taken);

using Runs = std::vector<const Run*>;

/// The runs that have this name or this group.
Runs runs_called(const Result& result, const std::string& name);

template <class Kind>
std::vector<const Kind*> runs_of(const Result& result) {
  std::vector<const Kind*> runs;
  for (const Run& run : result.runs) {
    if (const auto* found = std::get_if<Kind>(&run)) runs.push_back(found);
  }
  return runs;
}

inline bool has_diverged(const RunBase& run) {
  return run.status == Status::diverged;
}

/// Null for a solver without an average. That of a parareal run is its coarse solver's.
const AverageSummary* average_of(const Run& run);

/// A value of a run. If there is none, the point or cell says whether the run diverged.
Point point_of(const RunBase& run, Number x, Number y, PointStatus status = PointStatus::good);
Cell cell_of(const RunBase& run, Number value);
Cell error_cell(const RunBase& run, Number error, bool below_accuracy = false);
Cell error_cell(const QuotedError& error);
/// The error to quote beside a time or a speedup of a SerialRun or a PararealRun.
template <class Kind>
Cell error_cell(const Kind& run) {
  const QuotedError error = quoted_error(run);
  return error.value ? error_cell(error) : cell_of(run, {});
}
inline bool is_below_accuracy(const Result& result, const RunBase& run, Number error) {
  return error && error < reference_accuracy(result, run);
}

bool same_problem_and_interval(const Experiment& a, const RunBase& run_of_a, const Experiment& b,
                               const RunBase& run_of_b);
/// The equation, ε and interval of these runs: "rsw1d, ε = 0.01, t ≤ 625". `in_full` also
/// says what the equation is.
std::string problem_text(const Experiment& experiment, const Runs& runs, bool in_full = false);
/// The same in full, and how they evaluate their average.
std::string setting_text(const Experiment& experiment, const Runs& runs);
/// The parts of that setting in which `runs` differ, as one of them has them: ", t ≤ 4".
std::string own_setting(const Run& run, const Runs& runs);

}  // namespace apint::present
