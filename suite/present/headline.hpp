#pragma once

/// The one speedup to quote: over the fastest serial method that is as accurate, with set-up.

#include <optional>
#include <string>
#include <vector>

#include "suite/present/work_precision.hpp"

namespace apint::present {

struct Net {
  enum class Kind { measured, simulated, modelled };
  Kind kind;
  double speedup;
  std::int64_t ranks;
  Number seconds;  ///< Parareal's, with its set-up.
};

const char* kind_text(Net::Kind kind);
/// Such as "measured on 2 ranks".
std::string how_found(const Net& net);

std::optional<Net> measured_net(const PararealRun& run);
std::optional<Net> simulated_net(const PararealRun& run, const SimulatedRow& row);
/// On the best number of ranks: simulated if the run was, and otherwise modelled.
std::optional<Net> cluster_net(const PararealRun& run);
inline Number speedup_of(const std::optional<Net>& net) {
  return net ? Number(net->speedup) : std::nullopt;
}

struct Headline {
  const Experiment* experiment;
  const Run* entry;
  Net net;

  [[nodiscard]] const PararealRun& run() const { return std::get<PararealRun>(*entry); }
  [[nodiscard]] bool is_measured() const { return net.kind == Net::Kind::measured; }
  /// "standard parareal", or "parareal by" triads or quadrature.
  [[nodiscard]] std::string method() const;
};

/// Headlines of one problem over one interval.
using HeadlineGroup = std::vector<Headline>;

/// The highest net speedups of runs that reach a small error: for each way to average, one that is
/// measured and one on a cluster. There is a group for the problem of each result's first parareal
/// run, and the one among most results comes first. They point into `experiments`.
std::vector<HeadlineGroup> headline_groups(const Experiments& experiments);

Table headline_table(const std::vector<HeadlineGroup>& groups);

/// Error against wall time, for a group and for the serial runs of `study`, which may be empty.
Figure time_figure(const HeadlineGroup& group, const Experiment& host, const PrecisionStudy& study);
inline constexpr const char* time_figure_name = "time-to-solution";

}  // namespace apint::present
