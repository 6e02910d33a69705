#pragma once

/// How large a table of triads will be, known before any run.

#include <optional>
#include <string>
#include <vector>

#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// The rates ω/ε of a few hundred modes, spread evenly over all.
std::vector<double> some_rates_of(const Problem& problem);

/// The terms above the cutoff, to a small factor: the share of random triples of modes that the
/// window lets through, of all triples that interact. 0 until the problem is built.
double expected_triads(const ProblemSpec& problem, const Averaging& averaging);

/// Why the triads that a run asks for cannot be had. Only near a limit does it search for them.
std::optional<std::string> fault_of_triads(const RunSpec& run);

}  // namespace apint
