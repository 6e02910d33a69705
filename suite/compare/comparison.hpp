#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace apint {

struct Result;

/// How much worse a quantity may get. docs/regression.md gives the reasons.
struct Thresholds {
  double error = 1e-3;                  ///< Relative; rounding is allowed for on top.
  std::optional<double> error_floor{};  ///< Absolute. By default it grows with the steps taken.
  double state = 1e-6;                  ///< Relative distance of final states, beyond their errors.
  double count = 0;                     ///< Relative, for counts and `paper_model`.
  double cost = 0.4;                    ///< Relative, for ratios of costs. `net` has half of it.
  std::optional<double> seconds{};      ///< Relative. Without it, seconds are not judged.
  bool deterministic_only = false;
};

enum class GateVerdict { same, not_judged, changed, improved, regression };

/// One quantity in the two results.
struct Finding {
  std::string quantity;
  GateVerdict verdict;
  std::optional<double> before{}, after{};
  /// The value past which `after` is a regression.
  std::optional<double> limit{};
  std::string note{};
};

inline constexpr const char* net_quantity = "speedup.net";

/// The findings on one run, or on a result as a whole.
struct FindingGroup {
  std::string result;
  std::optional<std::string> run;
  std::vector<Finding> findings{};
  std::string errors{};   ///< Of the two runs, in words, to be quoted with their speedups.
  bool diverged = false;  ///< The baseline's run diverged, so it has few numbers to judge.

  [[nodiscard]] std::size_t count(GateVerdict verdict) const;
};

struct Comparison {
  std::string baseline, candidate;  ///< As the user named them.
  Thresholds thresholds;
  std::vector<FindingGroup> groups{};

  [[nodiscard]] std::size_t count(GateVerdict verdict) const;
  [[nodiscard]] bool passed() const { return count(GateVerdict::regression) == 0; }
};

/// Each path is a result file or a folder of them. Throws InputError if there is nothing to
/// compare, or if seconds are to be judged between different machines.
Comparison compare_results(const std::filesystem::path& baseline,
                           const std::filesystem::path& candidate, const Thresholds& thresholds);
Comparison compare_results(const Result& baseline, const Result& candidate,
                           const Thresholds& thresholds);

/// For a terminal. Without `everything`, only what differs.
std::string comparison_text(const Comparison& comparison, bool everything);
std::string comparison_json(const Comparison& comparison);
std::string comparison_junit(const Comparison& comparison);

}  // namespace apint
