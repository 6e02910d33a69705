#pragma once

/// Where and when a result was made, as tables and figures state it.

#include <string>

#include "suite/present/table.hpp"
#include "suite/result/result.hpp"

namespace apint::present {

/// Such as "AMD EPYC (family 25, model 1, AVX2), 2 cores".
std::string machine_text(const Provenance& provenance);
/// Such as "2031-02-03".
std::string day_text(const Provenance& provenance);
/// Both of these.
std::string origin_text(const Provenance& provenance);
/// Puts them into the last row.
void put_origin(Table& table, const Provenance& provenance);

/// Whether the times of two results may share a plot. A result that gives the model of its
/// processor never shares one with a result that does not.
bool same_machine(const Result& a, const Result& b);

}  // namespace apint::present
