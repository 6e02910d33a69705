#pragma once

/// The runs whose net speedups lead a report: their choice, their table and their figure.

#include <optional>
#include <string>
#include <vector>

#include "suite/present/net.hpp"
#include "suite/present/work_precision.hpp"

namespace apint::present {

/// A row of the headline table. A run has one for its measured speedup, and one for a cluster.
struct Headline {
  const Experiment* experiment;
  const Run* entry;
  std::optional<Net> net;  ///< None for a declared run that has no speedup.

  /// Only for a headline with a speedup.
  [[nodiscard]] const PararealRun& run() const { return std::get<PararealRun>(*entry); }
  [[nodiscard]] bool is(Net::Kind kind) const { return net && net->kind == kind; }
  /// "serial", "standard parareal", or "parareal by" triads or quadrature.
  [[nodiscard]] std::string method() const;
};

/// Headlines of one problem over one interval on one machine: the measured, the simulated and the
/// modelled ones, each from the highest speedup down.
using HeadlineGroup = std::vector<Headline>;

/// The runs that are declared as headlines. If none is, the first parareal run of each result that
/// has a net speedup and an error of at most 0.01. The machine that was used last comes first, and
/// of its groups the largest. They point into `experiments`.
std::vector<HeadlineGroup> headline_groups(const Experiments& experiments);

/// The speedups of the first group, which the summary and the main figure show. May be empty.
HeadlineGroup leading_headlines(const std::vector<HeadlineGroup>& groups);

Table headline_table(const std::vector<HeadlineGroup>& groups);
/// The same as several narrow tables, one for each problem, machine and date.
std::string terminal_headlines(const std::vector<HeadlineGroup>& groups);

/// Error against wall time, for leading headlines and for the serial runs of `study`. That may be
/// empty, and is otherwise a part of `source`, which must come from the machine of the headlines.
Figure time_figure(const HeadlineGroup& leading, const Experiment& source,
                   const PrecisionStudy& study);
inline constexpr const char* time_figure_name = "time-to-solution";

}  // namespace apint::present
