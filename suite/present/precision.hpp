#pragma once

#include <string>
#include <vector>

#include "suite/present/experiment.hpp"
#include "suite/present/figure.hpp"

namespace apint::present {

/// Serial runs of one group, from the longest step or loosest tolerance to the finest.
struct MethodSeries {
  std::string group;
  std::vector<const SerialRun*> runs{};
};

/// Serial runs whose errors and costs can be compared: one problem over one interval.
struct PrecisionStudy {
  Runs runs{};
  std::vector<MethodSeries> methods{};

  /// Some method has several runs.
  [[nodiscard]] bool is_sweep() const { return runs.size() > methods.size(); }
};

/// The curves of more methods cross too often to be followed.
inline constexpr std::size_t methods_in_figure = 5;

/// They point into `experiment`.
std::vector<PrecisionStudy> precision_studies(const Experiment& experiment);

/// A run's error against a cost. The cost of a run that was cut short has no place on an axis.
Point error_against(const RunBase& run, Number cost);

std::vector<Figure> precision_figures(const Experiment& experiment, const PrecisionStudy& study);
Table orders_table(const Experiment& experiment);
/// The cheapest run for each error.
Table cheapest_table(const Experiment& experiment);

}  // namespace apint::present
