#include "libcore/trajectory.hpp"

namespace apint {
namespace {

constexpr int trajectory_tag = 10;

}  // namespace

void Trajectory::visit_on_root(const std::function<void(int, ConstModes)>& visit,
                               int stride) const {
  FirstFailure failure;
  State buffer(comm_->is_root() ? modes_ : 0);
  for (int slice = stride - 1; slice < slices_; slice += stride) {
    if (comm_->is_root()) {
      if (!holds(slice)) comm_->receive(buffer, owner_of(slice, comm_->size()), trajectory_tag);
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
      if (!holds(slice)) comm_->send(buffer, owner_of(slice, comm_->size()), trajectory_tag);
    } else if (holds(slice)) {
      comm_->receive((*this)[slice], 0, trajectory_tag);
    }
  }
  comm_->share_failure(failure);
}

}  // namespace apint
