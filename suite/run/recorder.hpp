#pragma once

#include <filesystem>
#include <optional>

#include "libcore/hooks.hpp"
#include "suite/io/field_file.hpp"
#include "suite/result/result.hpp"
#include "suite/run/initial_value_problem.hpp"

namespace apint {

/// The NetCDF file of a run that asks for one, and the descriptor to store in it.
struct NetcdfTarget {
  NetcdfTarget(const std::filesystem::path& folder, const Descriptor& descriptor,
               const RunSpec& run);

  std::filesystem::path path;
  const std::string& descriptor_text;
};

/// Keeps what a run asks to record, and the problem's diagnostics, on rank 0. For a run that
/// records nothing it does nothing. Its own members are for rank 0 alone.
class Recorder : public Hook {
 public:
  Recorder(const InitialValueProblem& ivp, const RunSpec& run, const NetcdfTarget& netcdf)
      : ivp_(ivp), run_(run), netcdf_(netcdf) {}

  [[nodiscard]] std::optional<int> receiver(int slice) const override;
  void on_slice(int slice, ConstModes u) override;

  /// False if the NetCDF file that `saved` counts on is gone.
  [[nodiscard]] bool can_resume(const Record& saved) const;
  /// Opens the file and records the initial state, or goes on from what save() returned. If it has
  /// not been called, the first slice does so.
  void start(const std::optional<Record>& saved = {});
  std::optional<Record> save();
  /// Empty if it never started.
  std::optional<Record> finish();
  /// Why the NetCDF file was given up, or empty. All else is recorded all the same.
  [[nodiscard]] const std::string& failure() const { return failure_; }

 private:
  void append(double time, ConstModes u);
  /// Gives up the NetCDF file if writing it fails.
  void attempt(const std::function<void()>& write);

  const InitialValueProblem& ivp_;
  const RunSpec& run_;
  const NetcdfTarget& netcdf_;
  Record record_;
  std::optional<FieldFile> file_;
  std::string failure_;
};

/// A parareal run's probes through the first iteration.
std::vector<ProbePaths> record_paths(const InitialValueProblem& ivp, const RunSpec& run);

}  // namespace apint
