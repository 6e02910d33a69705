#include "libcore/trajectory.hpp"

#include <algorithm>
#include <optional>
#include <utility>

namespace apint {
namespace {

constexpr int trajectory_tag = 10;

}  // namespace

void Trajectory::redistribute(int block) {
  if (comm_->size() == 1) block_ = block;
  if (block == block_) return;
  std::optional<Trajectory> dealt;
  comm_->together([&] { dealt.emplace(*comm_, slices_, modes_, block); });
  for (int slice = 0; slice < slices_; ++slice) {
    if (holds(slice) && dealt->holds(slice)) {
      std::copy_n((*this)[slice].begin(), modes_, (*dealt)[slice].begin());
    } else if (holds(slice)) {
      comm_->hand_over((*this)[slice], dealt->holder(slice), trajectory_tag);
    } else if (dealt->holds(slice)) {
      comm_->receive((*dealt)[slice], holder(slice), trajectory_tag);
    }
  }
  *this = std::move(*dealt);
}

void Trajectory::visit_on_root(const std::function<void(int, ConstModes)>& visit,
                               int stride) const {
  FirstFailure failure;
  State buffer(comm_->is_root() ? modes_ : 0);
  for (int slice = stride - 1; slice < slices_; slice += stride) {
    if (comm_->is_root()) {
      if (!holds(slice)) comm_->receive(buffer, holder(slice), trajectory_tag);
      failure.attempt([&] { visit(slice, holds(slice) ? (*this)[slice] : ConstModes(buffer)); });
    } else if (holds(slice)) {
      comm_->hand_over((*this)[slice], 0, trajectory_tag);
    }
  }
  comm_->share_failure(failure);
}

void Trajectory::fill_from_root(const std::function<void(Modes)>& supply) {
  FirstFailure failure;
  State buffer(comm_->is_root() ? modes_ : 0);
  for (int slice = 0; slice < slices_; ++slice) {
    if (comm_->is_root()) {
      failure.attempt([&] { supply(holds(slice) ? (*this)[slice] : Modes(buffer)); });
      if (!holds(slice)) comm_->send(buffer, holder(slice), trajectory_tag);
    } else if (holds(slice)) {
      comm_->receive((*this)[slice], 0, trajectory_tag);
    }
  }
  comm_->share_failure(failure);
}

}  // namespace apint
