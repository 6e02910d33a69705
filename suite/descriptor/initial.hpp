#pragma once

#include <optional>
#include <string>
#include <vector>

#include "suite/descriptor/descriptor.hpp"

namespace apint {

/// One initial field on the grid; a formula's values are less the background. Throws InputError,
/// with the cause alone, for a formula that is not finite there or a list of the wrong length.
std::vector<double> sample_field(const InitialField& field, const std::vector<Axis>& axes,
                                 const ProblemSpec& spec);

/// All initial fields, as Problem::from_fields takes them: less the background.
std::vector<double> initial_values(const ProblemSpec& spec, const Problem& problem);

/// The fields as the user knows them, from those that Problem::to_fields gives.
std::vector<double> with_background(const ProblemSpec& spec, std::vector<double> values);

/// A warning if lists of values look as if they were sampled with both ends of the period.
std::optional<std::string> end_point_warning(const ProblemSpec& spec, const Problem& problem);

/// A warning if the grid does not resolve the initial fields.
std::optional<std::string> resolution_warning(const ProblemSpec& spec, const Problem& problem);

}  // namespace apint
