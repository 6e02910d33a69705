#include "libcore/driver/link.hpp"

#include <cstring>

namespace apint {
namespace {

constexpr int sweep_tag = 0;
constexpr int verdict_tag = 1;
/// Up to this size MPI libraries send a message at once, without asking its receiver.
constexpr std::size_t short_message_bytes = 4000;

}  // namespace

Link::Link(const Comm& comm, std::size_t modes) : comm_(comm) {
  const std::size_t size = modes * sizeof(Complex) + sizeof(News);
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

News Link::receive(int iteration, Modes u) {
  News news{.halt = halt_heard_};
  if (iteration >= halt_heard_) return news;
  listen();
  // A lone rank reads what it has sent.
  Box& box = (comm_.size() > 1 ? inbox_ : outbox_)[received_++ % inbox_.size()];
  box.request.wait();
  std::memcpy(u.data(), box.bytes.data(), u.size_bytes());
  std::memcpy(&news, &box.bytes[u.size_bytes()], sizeof news);
  halt_heard_ = news.halt;
  return news;
}

void Link::send(int iteration, News news, ConstModes u) {
  if (iteration >= halt_told_) return;
  halt_told_ = news.halt;
  Box& box = outbox_[sent_++ % outbox_.size()];
  box.request.wait();
  std::memcpy(box.bytes.data(), u.data(), u.size_bytes());
  std::memcpy(&box.bytes[u.size_bytes()], &news, sizeof news);
  if (comm_.size() == 1) return;
  comm_.start_send(box.bytes, (comm_.rank() + 1) % comm_.size(), sweep_tag, box.request);
}

void Link::see_through() {
  Box& box = outbox_[(sent_ - 1) % outbox_.size()];
  if (box.bytes.size() > short_message_bytes) box.request.wait();
}

void Link::close() {
  for (Box& box : outbox_) box.request.wait();
  for (Box& box : inbox_) box.request.cancel();
  sent_ = received_ = expected_ = 0;
  halt_heard_ = halt_told_ = News::never;
}

void Verdict::announce(bool stop) {
  const auto bytes = std::as_writable_bytes(std::span(&stop_, 1));
  if (comm_.rank() != judge_) {
    comm_.start_receive(bytes, judge_, verdict_tag, hearing_);
    return;
  }
  telling_ = std::vector<Request>(comm_.size());  // This waits for the verdict before.
  stop_ = stop;
  for (int rank = 0; rank < comm_.size(); ++rank) {
    if (rank != judge_) comm_.start_send(bytes, rank, verdict_tag, telling_[rank]);
  }
}

bool Verdict::is_known_to_stop() {
  return hearing_.is_done() && stop_;
}

bool Verdict::is_to_stop() {
  hearing_.wait();
  return stop_;
}

void Verdict::close() {
  telling_.clear();
  stop_ = false;
}

}  // namespace apint
