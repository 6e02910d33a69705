#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/present/experiment.hpp"

namespace apint::present {

/// Draws every figure of these results into `folder`, with its script and data. Returns the
/// pictures' paths. Throws GnuplotMissing once all scripts and data are written.
std::vector<std::filesystem::path> write_figures(const Experiments& experiments,
                                                 const std::filesystem::path& folder,
                                                 const std::string& format);

}  // namespace apint::present
