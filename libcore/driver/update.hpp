#pragma once

#include <optional>
#include <vector>

#include "libcore/driver/slices.hpp"
#include "libcore/slice_solver.hpp"

namespace apint {

/// What parareal keeps of neighbouring slices. Each span has a state for each slice n.
struct Block {
  Slices slices{};
  Modes start{};   ///< U_n, which the fine solve turns into F(U_n).
  Modes coarse{};  ///< G(U_n).
  Modes end{};     ///< U_(n+1).
};

/// The arithmetic of parareal, a block at a time. With F_k the fine solver of iteration k,
///
///     U^0_(n+1) = G(U^0_n)        U^k_(n+1) = F_k(U^(k−1)_n) + (G(U^k_n) − G(U^(k−1)_n))
///
/// An iteration takes a block through solve (unless k = 0), sweep and store_ends, in this order.
class Update {
 public:
  /// A state with a part beyond `bound` has diverged.
  Update(ConstModes initial, SliceSolver coarse, SliceSolver fine, double slice_length,
         double bound);

  /// Sets U_0, and the number and the time that the solvers are told for slice 0.
  void start_from(const Crossing& origin);

  /// F_k(U^(k−1)_n) for some slices of a block.
  void solve(int k, const Block& block, Slices slices);

  /// Takes u from U^k at the start of the block to U^k at its end. The block that opens an
  /// iteration does not read u. Returns the first slice that diverged, and stops there.
  std::optional<int> sweep(int k, const Block& block, Modes u);

  /// U^(k−1) and U^k at the end of a slice, between sweep and store_ends.
  [[nodiscard]] ConstModes old_end(const Block& block, int slice) const;
  [[nodiscard]] ConstModes new_end(const Block& block, int slice, ConstModes u) const;
  /// After the sweep. Empty for the first slice of an iteration, whose start is no longer kept.
  [[nodiscard]] ConstModes new_start(int k, const Block& block, int slice) const;

  /// Replaces U^(k−1) by U^k at the ends of the slices.
  void store_ends(const Block& block, ConstModes u) const;

 private:
  [[nodiscard]] Crossing crossing(Modes u, int slice) const;
  [[nodiscard]] Modes state_in(Modes states, const Block& block, int slice) const;

  State initial_, g_;
  SliceSolver coarse_, fine_;
  double slice_length_, bound_;
  int first_slice_ = 0;
  double first_time_ = 0;
  std::vector<Crossing> batch_;
};

}  // namespace apint
