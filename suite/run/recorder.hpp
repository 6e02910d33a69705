#pragma once

#include <optional>

#include "suite/io/field_file.hpp"
#include "suite/run/bench.hpp"

namespace apint {

/// Keeps what a run's "record" asks for. Only rank 0 has one.
class Recorder {
 public:
  /// Starts with the initial state, or goes on from what save() returned.
  Recorder(const Bench& bench, const RunSpec& run, const Json& saved = nullptr);

  /// False if the NetCDF file that `saved` counts on is gone.
  static bool can_resume(const Bench& bench, const RunSpec& run, const Json& saved);

  /// Takes the end of any slice, and keeps those that are due.
  void observe(int slice, ConstModes u);
  const Json& save();
  /// The run's "record".
  Json finish();

 private:
  void append(double time, ConstModes u);

  const Bench& bench_;
  const RunSpec& run_;
  Json record_;
  std::optional<FieldFile> file_;
};

/// The "paths" of a parareal run's record: its probes through the first iteration.
Json record_paths(const Bench& bench, const RunSpec& run);

}  // namespace apint
