#include "libcore/comm.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <limits>
#include <thread>

#include "libcore/cores.hpp"

namespace apint {
namespace {

// SimGrid's simulated cluster has a clock of its own, and a core for each rank.
#if defined(SMPI_H) || defined(SMPI_SHARED_MALLOC)
constexpr bool is_simulated = true;
#else
constexpr bool is_simulated = false;
#endif

MPI_Comm duplicate(MPI_Comm parent) {
  MPI_Comm copy = MPI_COMM_NULL;
  if (parent == MPI_COMM_NULL) throw std::invalid_argument("the communicator is MPI_COMM_NULL");
  if (MPI_Comm_dup(parent, &copy) != MPI_SUCCESS) {
    throw std::runtime_error("MPI could not duplicate the communicator");
  }
  return copy;
}

/// Calls return errors only if the caller's communicator asked for that.
void require_success(int code) {
  if (code != MPI_SUCCESS) throw std::runtime_error("MPI failed with code " + std::to_string(code));
}

/// Once a message is lost, nothing can be agreed any more.
void require_delivery(int code) {
  if (code != MPI_SUCCESS) MPI_Abort(MPI_COMM_WORLD, 3);
}

int byte_count(std::span<const std::byte> data) {
  if (data.size() > std::numeric_limits<int>::max()) {
    throw std::length_error("a state of more than 2 GB cannot travel between ranks");
  }
  return static_cast<int>(data.size());
}

}  // namespace

double now() {
  if constexpr (is_simulated) return MPI_Wtime();
  return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

bool Request::is_done() {
  int done = handle_ == MPI_REQUEST_NULL ? 1 : 0;
  if (done == 0) require_delivery(MPI_Test(&handle_, &done, MPI_STATUS_IGNORE));
  return done != 0;
}

void Request::wait() {
  if (handle_ == MPI_REQUEST_NULL) return;
  if (!sleeps_) {
    require_delivery(MPI_Wait(&handle_, MPI_STATUS_IGNORE));
    return;
  }
  const double start = now();
  while (!is_done()) {
    const double waited = now() - start;
    // A rank that yields to a busy one loses a whole time slice, whereas a sleeper is woken at
    // once.
    if (waited > 2e-4) {
      std::this_thread::sleep_for(std::chrono::duration<double>(std::min(waited / 500, 1e-3)));
    } else if (waited > 1e-5) {
      std::this_thread::yield();
    }
  }
}

void Request::cancel() {
  if (handle_ != MPI_REQUEST_NULL) require_delivery(MPI_Cancel(&handle_));
  wait();
}

Comm::Comm(MPI_Comm parent) : Comm(duplicate(parent), true, {}, !is_simulated) {
  if (is_simulated || size_ == 1) return;
  const Comm neighbours = node();
  std::vector<double> mask = core_mask();
  neighbours.max(mask);
  node_ = {neighbours.size(), usable_cores(mask)};
  node_.any_is_oversubscribed = max(node_.ranks > node_.cores ? 1 : 0) > 0;
}

Comm::Comm(MPI_Comm handle, bool owns_handle, Node facts, bool sleeps)
    : handle_(handle), owns_handle_(owns_handle), node_(facts), sleeps_(sleeps) {
  MPI_Comm_rank(handle_, &rank_);
  MPI_Comm_size(handle_, &size_);
}

Comm::~Comm() {
  if (owns_handle_) MPI_Comm_free(&handle_);
}

const Comm& Comm::alone() {
  static const Comm comm;
  return comm;
}

int Comm::cores_on_node() const {
  return node_.cores > 0 ? node_.cores : usable_cores(core_mask());
}

Comm Comm::polling() const {
  if (size_ == 1) return {};
  return {handle_, false, node_, is_oversubscribed()};
}

Comm Comm::consecutive_groups(int size) const {
  if (size_ == 1 || size == 1) return {};
  return split(rank_ / size);
}

Comm Comm::interleaved_groups(int leaders) const {
  if (size_ <= leaders) return {};
  return split(rank_ % leaders);
}

Comm Comm::split(int colour) const {
  MPI_Comm part = MPI_COMM_NULL;
  require_success(MPI_Comm_split(handle_, colour, rank_, &part));
  return {part, true, node_, is_oversubscribed()};
}

Comm Comm::node() const {
  if (size_ == 1) return {};
  MPI_Comm node = MPI_COMM_NULL;
  require_success(MPI_Comm_split_type(handle_, MPI_COMM_TYPE_SHARED, rank_, MPI_INFO_NULL, &node));
  return {node, true, node_, sleeps_};
}

MPI_Request* Comm::fresh(Request& request) const {
  request.wait();
  request.sleeps_ = sleeps_;
  return &request.handle_;
}

void Comm::start_send(std::span<const std::byte> data, int to, int tag, Request& request) const {
  require_success(
      MPI_Isend(data.data(), byte_count(data), MPI_BYTE, to, tag, handle_, fresh(request)));
}

void Comm::start_receive(std::span<std::byte> data, int from, int tag, Request& request) const {
  require_success(
      MPI_Irecv(data.data(), byte_count(data), MPI_BYTE, from, tag, handle_, fresh(request)));
}

void Comm::send(ConstModes data, int to, int tag) const {
  Request request;
  start_send(std::as_bytes(data), to, tag, request);
}

void Comm::hand_over(ConstModes data, int to, int tag) const {
  Request request;
  require_success(MPI_Issend(data.data(), byte_count(std::as_bytes(data)), MPI_BYTE, to, tag,
                             handle_, fresh(request)));
}

void Comm::receive(Modes data, int from, int tag) const {
  Request request;
  start_receive(std::as_writable_bytes(data), from, tag, request);
}

// Only the blocking collectives have MPI's best algorithms, and only the others allow sleep.
void Comm::barrier() const {
  if (size_ == 1) return;
  Request request;
  require_success(sleeps_ ? MPI_Ibarrier(handle_, fresh(request)) : MPI_Barrier(handle_));
}

void Comm::broadcast(std::span<std::byte> data, int root) const {
  constexpr std::size_t most_bytes = 1U << 30U;
  for (std::size_t sent = 0; size_ > 1 && sent < data.size(); sent += most_bytes) {
    const auto count = static_cast<int>(std::min(most_bytes, data.size() - sent));
    Request request;
    require_success(sleeps_
                        ? MPI_Ibcast(&data[sent], count, MPI_BYTE, root, handle_, fresh(request))
                        : MPI_Bcast(&data[sent], count, MPI_BYTE, root, handle_));
  }
}

void Comm::broadcast(std::string& text, int root) const {
  std::uint64_t length = text.size();
  broadcast(std::as_writable_bytes(std::span(&length, 1)), root);
  text.resize(length);
  broadcast(std::as_writable_bytes(std::span(text)), root);
}

void Comm::all_reduce(void* values, std::size_t count, MPI_Datatype type, MPI_Op operation) const {
  if (size_ == 1 || count == 0) return;
  const auto n = static_cast<int>(count);
  Request request;
  require_success(
      sleeps_ ? MPI_Iallreduce(MPI_IN_PLACE, values, n, type, operation, handle_, fresh(request))
              : MPI_Allreduce(MPI_IN_PLACE, values, n, type, operation, handle_));
}

void Comm::max(std::span<double> values) const {
  for (double& value : values) {
    if (std::isnan(value)) value = std::numeric_limits<double>::infinity();
  }
  all_reduce(values.data(), values.size(), MPI_DOUBLE, MPI_MAX);
}

double Comm::max(double value) const {
  max(std::span(&value, 1));
  return value;
}

void Comm::sum(std::span<std::int64_t> values) const {
  all_reduce(values.data(), values.size(), MPI_INT64_T, MPI_SUM);
}

void Comm::sum(std::span<double> values) const {
  all_reduce(values.data(), values.size(), MPI_DOUBLE, MPI_SUM);
}

void Comm::all_gather(Modes data, std::span<const int> counts, std::span<const int> offsets) const {
  if (size_ == 1) return;
  Request request;
  require_success(MPI_Iallgatherv(MPI_IN_PLACE, 0, MPI_DOUBLE, data.data(), counts.data(),
                                  offsets.data(), MPI_DOUBLE, handle_, fresh(request)));
}

void Comm::share_failure(const FirstFailure& failure) const {
  const int first = size_ - static_cast<int>(max(failure ? size_ - rank_ : 0));
  if (first == size_) return;
  std::string message;  // Its first character tells bad input from other failures.
  try {
    if (rank_ == first) failure.rethrow();
  } catch (const SharedFailure& error) {
    message = (error.is_bad_input() ? "i" : "f") + std::string(error.what());
  } catch (const std::invalid_argument& error) {
    message = std::string("i") + error.what();
  } catch (const std::bad_alloc&) {
    message = "fout of memory";
  } catch (const std::exception& error) {
    message = std::string("f") + error.what();
  } catch (...) {
    message = "fan exception of unknown type";
  }
  broadcast(message, first);
  throw SharedFailure(message.substr(1), message[0] == 'i');
}

}  // namespace apint
