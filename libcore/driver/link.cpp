#include "libcore/driver/link.hpp"

#include <cstring>

namespace apint {
namespace {

constexpr int sweep_tag = 0;
constexpr int decision_tag = 1;
/// Up to this size MPI libraries send a message at once, without asking its receiver.
constexpr std::size_t short_message_bytes = 4000;

}  // namespace

Link::Link(const Comm& comm, std::size_t modes) : comm_(comm) {
  const std::size_t size = modes * sizeof(Complex) + sizeof(SweepStatus);
  for (Box& box : outbox_) box.bytes.resize(size);
  for (Box& box : inbox_) box.bytes.resize(comm.size() > 1 ? size : 0);
}

void Link::listen() {
  if (comm_.size() == 1) return;
  const int before = (comm_.rank() + comm_.size() - 1) % comm_.size();
  for (; expected_ < received_ + inbox_.size(); ++expected_) {
    Box& box = inbox_[expected_ % inbox_.size()];
    comm_.start_receive(box.bytes, before, sweep_tag, box.request);
  }
}

SweepStatus Link::receive(int iteration, Modes u) {
  SweepStatus status{.halt_iteration = halt_received_};
  if (iteration >= halt_received_) return status;
  listen();
  // A lone rank reads what it has sent.
  Box& box = (comm_.size() > 1 ? inbox_ : outbox_)[received_++ % inbox_.size()];
  box.request.wait();
  std::memcpy(u.data(), box.bytes.data(), u.size_bytes());
  std::memcpy(&status, &box.bytes[u.size_bytes()], sizeof status);
  halt_received_ = status.halt_iteration;
  return status;
}

void Link::send(int iteration, SweepStatus status, ConstModes u) {
  if (iteration >= halt_sent_) return;
  halt_sent_ = status.halt_iteration;
  Box& box = outbox_[sent_++ % outbox_.size()];
  box.request.wait();
  std::memcpy(box.bytes.data(), u.data(), u.size_bytes());
  std::memcpy(&box.bytes[u.size_bytes()], &status, sizeof status);
  if (comm_.size() == 1) return;
  comm_.start_send(box.bytes, (comm_.rank() + 1) % comm_.size(), sweep_tag, box.request);
}

void Link::finish_send() {
  Box& box = outbox_[(sent_ - 1) % outbox_.size()];
  if (box.bytes.size() > short_message_bytes) box.request.wait();
}

void Link::close() {
  for (Box& box : outbox_) box.request.wait();
  for (Box& box : inbox_) box.request.cancel();
  sent_ = received_ = expected_ = 0;
  halt_received_ = halt_sent_ = SweepStatus::never;
}

void StopDecision::announce(bool stop) {
  const auto bytes = std::as_writable_bytes(std::span(&stop_, 1));
  if (comm_.rank() != decider_) {
    comm_.start_receive(bytes, decider_, decision_tag, receive_);
    return;
  }
  sends_ = std::vector<Request>(comm_.size());  // This waits for the sends of the last decision.
  stop_ = stop;
  for (int rank = 0; rank < comm_.size(); ++rank) {
    if (rank != decider_) comm_.start_send(bytes, rank, decision_tag, sends_[rank]);
  }
}

bool StopDecision::is_known_to_stop() {
  return receive_.is_done() && stop_;
}

bool StopDecision::is_to_stop() {
  receive_.wait();
  return stop_;
}

void StopDecision::close() {
  sends_.clear();
  stop_ = false;
}

}  // namespace apint
