#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "suite/io/result_file.hpp"

namespace apint::present {

/// The results at these paths, each file once. Where two have one name, the later gets a number.
/// Throws InputError if there are none.
std::vector<ResultFile> results_to_present(const std::vector<std::filesystem::path>& paths);

/// Draws every figure of these results into `folder`, with its script and data. Returns the
/// pictures' paths. Throws GnuplotMissing once all scripts and data are written.
std::vector<std::filesystem::path> write_figures(const std::vector<ResultFile>& results,
                                                 const std::filesystem::path& folder,
                                                 const std::string& format);

}  // namespace apint::present
