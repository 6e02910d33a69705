#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/present/declarations.hpp"
#include "suite/present/settings.hpp"
#include "suite/present/table.hpp"

namespace apint::present {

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

/// `name`, or with a number if it is among `taken`, which it joins.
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

/// A value of a run. Without one it stands as diverged or missing, as the run does.
Point point_of(const RunBase& run, Number x, Number y, Standing standing = Standing::good);
Cell cell_of(const RunBase& run, Number value);
Cell error_cell(const RunBase& run, Number error, bool below_accuracy = false);
/// The error to set beside a time or a speedup: against the reference, or else the fine solution.
Cell error_cell(const RunBase& run);
Cell error_cell(const PararealRun& run);
inline bool is_below_accuracy(const Result& result, const RunBase& run, Number error) {
  return error && error < reference_accuracy(result, run);
}
/// Such as "error 6.28e-05", for running text.
std::string error_phrase(const Cell& error);

/// Whether two runs solve one problem over one interval.
bool same_task(const Experiment& a, const RunBase& run_of_a, const Experiment& b,
               const RunBase& run_of_b);
/// The equation, ε and interval of these runs: "rsw1d, ε = 0.01, t ≤ 625". `in_full` also
/// says what the equation is.
std::string task_of(const Experiment& experiment, const Runs& runs, bool in_full = false);
/// The same in full, and how they evaluate their average.
std::string setting_of(const Experiment& experiment, const Runs& runs);
/// What of that is not the same for all of `runs`, for one of them: ", t ≤ 4".
std::string own_setting(const Run& run, const Runs& runs);

}  // namespace apint::present
