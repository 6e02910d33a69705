#pragma once

#include <vector>

#include "suite/io/result_file.hpp"
#include "suite/present/figure.hpp"

namespace apint::present {

/// The figures that a result's descriptor declares, then those that its runs call for.
std::vector<Figure> result_figures(const ResultFile& result);

/// Probes, paths and fields of one run.
std::vector<Figure> record_figures(const Json& run);

/// A declared figure of the type "probe".
Figure probe_figure(const Json& result, const Json& declared);

}  // namespace apint::present
