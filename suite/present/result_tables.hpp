#pragma once

#include <string>
#include <vector>

#include "suite/present/experiment.hpp"

namespace apint::present {

/// Every table that has a row.
std::vector<Table> result_tables(const Experiment& experiment);

/// Such as "diverged at t=1, k=2".
std::string status_in_full(const RunBase& run);

/// Those tables, and the claims that this result alone decides.
std::string terminal_tables(const Result& result);

}  // namespace apint::present
