#include "libcore/driver/update.hpp"

#include <algorithm>
#include <utility>

#include "libcore/fields.hpp"

namespace apint {
namespace {

void copy(ConstModes from, Modes to) {
  std::copy(from.begin(), from.end(), to.begin());
}

/// The real and imaginary parts, in which form a loop is vectorised.
double* reals(Modes u) {
  return reinterpret_cast<double*>(u.data());
}

/// The parareal formula. On entry u is U^k_n, g is G(U^k_n), start is F_k(U^(k−1)_n) and coarse is
/// G(U^(k−1)_n). On return u is U^k_(n+1), and the other two are ready for iteration k + 1.
void correct(std::size_t count, const double* __restrict g, double* __restrict start,
             double* __restrict coarse, double* __restrict u) {
  for (std::size_t j = 0; j < count; ++j) {
    const double next = start[j] + (g[j] - coarse[j]);
    start[j] = u[j];
    coarse[j] = g[j];
    u[j] = next;
  }
}

}  // namespace

Update::Update(ConstModes initial, SliceSolver coarse, SliceSolver fine, double slice_length,
               double bound)
    : initial_(initial.begin(), initial.end()),
      g_(initial.size()),
      coarse_(std::move(coarse)),
      fine_(std::move(fine)),
      slice_length_(slice_length),
      bound_(bound) {}

void Update::start_from(const Crossing& origin) {
  copy(origin.u, initial_);
  first_slice_ = origin.slice;
  first_time_ = origin.time;
}

void Update::solve(int k, const Block& block, Slices slices) {
  batch_.clear();
  for (int n = slices.first; n < slices.last; ++n) {
    batch_.push_back(crossing(state_in(block.start, block, n), n));
  }
  fine_.advance(batch_, k);
}

std::optional<int> Update::sweep(int k, const Block& block, Modes u) {
  if (k == 0 && block.slices.first == 0) copy(initial_, u);
  for (int n = block.slices.first; n < block.slices.last; ++n) {
    const Modes start = state_in(block.start, block, n);
    const Modes coarse = state_in(block.coarse, block, n);
    if (k == 0) {
      copy(u, start);
      const Crossing by_coarse = crossing(u, n);
      coarse_.advance({&by_coarse, 1}, k);
      copy(u, coarse);
    } else if (n == first_open_slice(k, fine_.grades)) {
      // `start` now holds F(U_n). U_n has not changed, so the two values of G cancel.
      copy(start, u);
      if (k < fine_.grades) copy(initial_, start);  // The next grade solves slice 0 again.
    } else {
      copy(u, g_);
      const Crossing by_coarse = crossing(g_, n);
      coarse_.advance({&by_coarse, 1}, k);
      correct(2 * u.size(), reals(g_), reals(start), reals(coarse), reals(u));
    }
    if (!is_bounded(u, bound_)) return n;
  }
  return std::nullopt;
}

ConstModes Update::old_end(const Block& block, int slice) const {
  return state_in(block.end, block, slice);
}

ConstModes Update::new_start(int k, const Block& block, int slice) const {
  if (slice == 0) return initial_;
  return slice == first_open_slice(k, fine_.grades) ? ConstModes()
                                                    : state_in(block.start, block, slice);
}

ConstModes Update::new_end(const Block& block, int slice, ConstModes u) const {
  return slice + 1 < block.slices.last ? state_in(block.start, block, slice + 1) : u;
}

void Update::store_ends(const Block& block, ConstModes u) const {
  copy(block.start.subspan(u.size()), block.end);
  copy(u, block.end.last(u.size()));
}

Crossing Update::crossing(Modes u, int slice) const {
  return {u, first_slice_ + slice, first_time_ + slice * slice_length_};
}

Modes Update::state_in(Modes states, const Block& block, int slice) const {
  return states.subspan((slice - block.slices.first) * g_.size(), g_.size());
}

}  // namespace apint
