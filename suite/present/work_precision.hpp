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

/// A figure names at most so many methods, since more curves cannot be told apart.
inline constexpr std::size_t methods_in_figure = 5;

/// They point into `experiment`.
std::vector<PrecisionStudy> precision_studies(const Experiment& experiment);

/// A run's error against a cost. A diverged run has no cost, since it stopped early.
Point error_against(const RunBase& run, Number cost);

std::vector<Figure> precision_figures(const Experiment& experiment, const PrecisionStudy& study);
Table orders_table(const Experiment& experiment);
/// The cheapest run for each error.
Table cheapest_table(const Experiment& experiment);

}  // namespace apint::present
