#pragma once

#include <array>
#include <cstddef>
#include <limits>
#include <vector>

#include "libcore/comm.hpp"

namespace apint {

/// What a sweep carries from rank to rank beside the state.
struct SweepStatus {
  static constexpr int never = std::numeric_limits<int>::max();
  static constexpr int failure = -1;

  /// Work for this iteration and later ones is useless: a slice diverged in it, or a rank failed.
  int halt_iteration = never;
  /// Whether the update of some slice so far is above the tolerance.
  bool exceeds_tolerance = false;
};

/// A rank's place in the ring round which the sweeps travel. Messages arrive in the order in which
/// they were sent. Once one has told of a halt, both ends know that none follows for the iterations
/// from that one on.
class Link {
 public:
  Link(const Comm& comm, std::size_t modes);
  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  ~Link() { close(); }

  /// Gets ready for the next two messages, so that they can arrive while this rank computes.
  void listen();
  /// From the rank before. u is set unless the status halts this iteration.
  SweepStatus receive(int iteration, Modes u);
  /// To the next rank. Does not wait.
  void send(int iteration, SweepStatus status, ConstModes u);
  /// Some networks move a long message only while its sender is inside MPI. This stays there until
  /// the last one has arrived.
  void finish_send();
  /// When all messages of a run have been sent and received. The link can then be used again.
  void close();

 private:
  struct Box {
    std::vector<std::byte> bytes{};
    Request request{};
  };

  const Comm& comm_;
  std::array<Box, 2> inbox_, outbox_;  ///< The first guess and iteration 1 travel side by side.
  std::size_t sent_ = 0, received_ = 0, expected_ = 0;
  int halt_received_ = SweepStatus::never, halt_sent_ = SweepStatus::never;
};

/// One rank, the decider, tells all others whether to stop, and nobody waits before they must.
class StopDecision {
 public:
  StopDecision(const Comm& comm, int decider) : comm_(comm), decider_(decider) {}

  /// On all ranks. Only the decider's argument counts.
  void announce(bool stop);
  /// Whether a decision to stop has arrived by now.
  [[nodiscard]] bool is_known_to_stop();
  /// Waits for the decision.
  [[nodiscard]] bool is_to_stop();
  void close();

 private:
  const Comm& comm_;
  int decider_;
  bool stop_ = false;
  Request receive_;
  std::vector<Request> sends_;
};

}  // namespace apint
