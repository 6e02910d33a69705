#pragma once

#include <optional>

#include "suite/io/field_file.hpp"
#include "suite/run/bench.hpp"

namespace apint {

/// Keeps what a run asks to record, and the problem's diagnostics. Only rank 0 has one.
class Recorder {
 public:
  /// Starts with the initial state, or goes on from what save() returned.
  Recorder(const Bench& bench, const RunSpec& run, const std::optional<Record>& saved = {});

  /// False if the NetCDF file that `saved` counts on is gone.
  static bool can_resume(const Bench& bench, const RunSpec& run, const Record& saved);

  /// Takes the end of any slice, and keeps those that are due and the last.
  void observe(int slice, ConstModes u);
  const Record& save();
  Record finish();

 private:
  void append(double time, ConstModes u);

  const Bench& bench_;
  const RunSpec& run_;
  const RecordSpec& spec_;
  Record record_;
  std::optional<FieldFile> file_;
};

/// A parareal run's probes through the first iteration.
std::vector<ProbePaths> record_paths(const Bench& bench, const RunSpec& run);

}  // namespace apint
