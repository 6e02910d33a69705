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
};

/// The studies in which some group has more than one run. They point into `experiment`.
std::vector<PrecisionStudy> precision_studies(const Experiment& experiment);

/// Whether two runs solve one problem over one interval.
bool same_task(const Experiment& a, const RunBase& run_of_a, const Experiment& b,
               const RunBase& run_of_b);

/// A run's error against a cost. The cost of a run that was cut short has no place on an axis.
Point error_against(const RunBase& run, Number cost);

std::vector<Figure> precision_figures(const Experiment& experiment, const PrecisionStudy& study);
Table orders_table(const Experiment& experiment);
/// The cheapest run for each error.
Table cheapest_table(const Experiment& experiment);

}  // namespace apint::present
