#pragma once

/// How large a table of triads will be, without a search for them.

#include <vector>

#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// The rates ω/ε of a few hundred modes, spread evenly over all.
std::vector<double> some_rates_of(const Problem& problem);

/// The terms above the cutoff, to a small factor: the share of random triples of modes that the
/// window lets through, of all triples that interact. 0 until the problem is built.
double expected_triads(const ProblemSpec& problem, const Averaging& averaging);

}  // namespace apint
