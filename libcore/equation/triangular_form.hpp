#pragma once

/// A matrix, scaled and made triangular block by block.

#include <vector>

#include "libcore/equation/schur.hpp"

namespace apint {

using Indices = std::vector<Eigen::Index>;

/// The groups of unknowns that no entry links to one another.
std::vector<Indices> independent_groups(const Dense& matrix);

/// The largest sets of unknowns that all drive one another. A set drives only those before it.
std::vector<Indices> irreducible_blocks(const Dense& matrix);

/// The diagonal S for which S⁻¹ a S has rows and columns of like size. That finds the norm in which
/// u_t = v, v_t = −ω² u is skew. Rates below `slowest_rate` do not count, as they would make modes
/// huge to tell apart motions that the run does not. Unless `sizes` are all 0, each scale is then
/// lowered to its unknown's size, or to what the others can drive it to.
Eigen::VectorXd balancing_scales(Dense a, const Eigen::VectorXd& sizes, double slowest_rate);

struct TriangularForm {
  /// Of S⁻¹ a S.
  SchurForm schur;
  /// The diagonal of S. Each block has about the size that the blocks which drive it can give it.
  Eigen::VectorXd scales;
  /// For each row of T, the first row of its block.
  Indices block_start;
  /// For each entry of T, what rounding may have left there. It is 0 between unlinked blocks.
  Eigen::MatrixXd noise;
  /// The least share that one block has in driving another.
  double weakest_link = 1;
};

/// `blocks` hold every unknown once, and none drives a later one. `worst_condition` is as for
/// schur_form. Throws std::invalid_argument.
TriangularForm triangular_form(const Dense& a, const std::vector<Indices>& blocks,
                               const Eigen::VectorXd& sizes, double slowest_rate,
                               double worst_condition);

}  // namespace apint
