#pragma once

#include <filesystem>
#include <vector>

#include "suite/present/experiment.hpp"
#include "suite/present/figure.hpp"

namespace apint::present {

/// For each experiment, the figures that it declares and then those that its runs call for. None
/// repeats an earlier one.
std::vector<std::vector<Figure>> figures_of(const Experiments& experiments);

/// Paths, diagnostics, fields and, if `with_probes`, the probes of one run.
std::vector<Figure> record_figures(const Experiment& experiment, const Run& run, bool with_probes);

/// A declared figure of the type "probe".
Figure probe_figure(const Experiment& experiment, const DeclaredFigure& declared);

/// Draws every figure of these results into `folder`, with its script and data. Returns the
/// pictures' paths. Throws GnuplotMissing once all scripts and data are written.
std::vector<std::filesystem::path> write_figures(const Experiments& experiments,
                                                 const std::filesystem::path& folder,
                                                 const std::string& format);

}  // namespace apint::present
