#pragma once

#include <mpi.h>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <stdexcept>
#include <string>

#include "apint/state.hpp"

namespace apint {

/// Seconds on a steady clock; on a simulated cluster, simulated seconds.
double now();

/// A failure that all ranks of a communicator throw together, so that none waits for another.
class SharedFailure : public std::runtime_error {
 public:
  SharedFailure(const std::string& message, bool is_bad_input)
      : std::runtime_error(message), is_bad_input_(is_bad_input) {}
  [[nodiscard]] bool is_bad_input() const { return is_bad_input_; }

 private:
  bool is_bad_input_;
};

/// Holds a rank's first exception while the rank goes on answering the others.
class FirstFailure {
 public:
  /// Runs the action unless an earlier one has failed.
  template <class Action>
  void attempt(Action&& action) {
    if (!exception_) attempt_anyway(action);
  }

  /// For an action that other ranks depend on.
  template <class Action>
  void attempt_anyway(Action&& action) {
    try {
      action();
    } catch (...) {
      if (!exception_) exception_ = std::current_exception();
    }
  }

  explicit operator bool() const { return static_cast<bool>(exception_); }
  [[noreturn]] void rethrow() const { std::rethrow_exception(exception_); }

 private:
  std::exception_ptr exception_;
};

/// A message under way. The destructor waits, as the communicator that started it would.
class Request {
 public:
  Request() = default;
  Request(const Request&) = delete;
  Request& operator=(const Request&) = delete;
  ~Request() { wait(); }

  void wait();
  [[nodiscard]] bool is_done();
  /// For a receive that no message will meet.
  void cancel();

 private:
  friend class Comm;
  MPI_Request handle_ = MPI_REQUEST_NULL;
  bool sleeps_ = false;
};

/// A private copy of an MPI communicator. With one rank it makes no MPI calls at all.
/// A rank that has waited long goes to sleep, and so leaves its core to one that is being timed.
class Comm {
 public:
  /// This process by itself, which needs no MPI_Init.
  Comm() = default;
  explicit Comm(MPI_Comm parent);
  Comm(const Comm&) = delete;
  Comm& operator=(const Comm&) = delete;
  ~Comm();

  static const Comm& alone();

  /// The same communicator, for work in which a late answer delays everyone: a waiting rank polls,
  /// and sleeps only if a node is oversubscribed. This one must outlive it.
  [[nodiscard]] Comm polling() const;
  /// Polling groups of `size` consecutive ranks; the last may be smaller.
  [[nodiscard]] Comm consecutive_groups(int size) const;
  /// Polling groups, in which rank r joins group r mod `leaders`.
  [[nodiscard]] Comm interleaved_groups(int leaders) const;
  /// The ranks that share this one's memory.
  [[nodiscard]] Comm node() const;

  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] bool is_root() const { return rank_ == 0; }

  /// Of the communicator that was first copied, as they were then. The cores are those that any of
  /// its ranks on this node may run on.
  [[nodiscard]] int ranks_on_node() const { return node_.ranks; }
  [[nodiscard]] int cores_on_node() const;
  /// Whether some node has more ranks than cores. The same on all ranks.
  [[nodiscard]] bool is_oversubscribed() const { return node_.any_is_oversubscribed; }

  void start_send(std::span<const std::byte> data, int to, int tag, Request& request) const;
  void start_receive(std::span<std::byte> data, int from, int tag, Request& request) const;
  void send(ConstModes data, int to, int tag) const;
  /// Returns only once the receiver has asked, so that no messages pile up there.
  void hand_over(ConstModes data, int to, int tag) const;
  void receive(Modes data, int from, int tag) const;

  // The rest are collective.
  void barrier() const;
  void broadcast(std::span<std::byte> data, int root = 0) const;
  void broadcast(std::string& text, int root = 0) const;
  template <class T>
  [[nodiscard]] T from_root(T value) const {
    broadcast(std::as_writable_bytes(std::span(&value, 1)));
    return value;
  }
  /// NaN counts as infinity.
  void max(std::span<double> values) const;
  [[nodiscard]] double max(double value) const;
  void sum(std::span<std::int64_t> values) const;
  /// Its rounding depends on the number of ranks, so this is for timings only.
  void sum(std::span<double> values) const;
  /// In place. Counts and offsets are in real numbers, two to a mode.
  void all_gather(Modes data, std::span<const int> counts, std::span<const int> offsets) const;

  /// If any rank has a failure, all throw that of the lowest such rank as a SharedFailure.
  void share_failure(const FirstFailure& failure) const;

  /// Runs an action that makes no collective calls. If it throws on any rank, all throw.
  template <class Action>
  void together(Action&& action) const {
    FirstFailure failure;
    failure.attempt(action);
    share_failure(failure);
  }

  /// As together(), for an action of rank 0 alone.
  template <class Action>
  void on_root(Action&& action) const {
    together([&] {
      if (is_root()) action();
    });
  }

 private:
  struct Node {
    int ranks = 1;
    int cores = 0;  ///< Not counted for a lone process.
    bool any_is_oversubscribed = false;
  };

  Comm(MPI_Comm handle, bool owns_handle, Node facts, bool sleeps);
  [[nodiscard]] Comm split(int colour) const;
  /// Readies a request for a new message.
  MPI_Request* fresh(Request& request) const;
  void all_reduce(void* values, std::size_t count, MPI_Datatype type, MPI_Op operation) const;

  MPI_Comm handle_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  bool owns_handle_ = false;
  Node node_;
  bool sleeps_ = false;  ///< The same on all ranks.
};

}  // namespace apint
