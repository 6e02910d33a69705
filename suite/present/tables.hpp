#pragma once

#include <string>
#include <vector>

#include "suite/io/json.hpp"
#include "suite/present/table.hpp"

namespace apint::present {

/// Every table of a result that has a row.
std::vector<Table> result_tables(const Json& result);

/// What `apint run` prints: those tables, and the claims that this result alone decides.
std::string terminal_tables(const Json& result);

}  // namespace apint::present

namespace apint {
using present::terminal_tables;
}
