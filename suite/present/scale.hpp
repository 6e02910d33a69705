#pragma once

#include <string>
#include <vector>

namespace apint::present {

/// The gnuplot commands that give the axis `name` ("x" or "y") a range and ticks for these values.
/// The range is never empty, whatever they are.
std::string scale_commands(char name, bool log, const std::vector<double>& values);

}  // namespace apint::present
