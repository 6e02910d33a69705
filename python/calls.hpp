#pragma once

#include <pybind11/numpy.h>

#include <chrono>
#include <exception>
#include <optional>
#include <string>

#include "apint/experiment.hpp"

namespace apint::python {

namespace py = pybind11;

/// A communicator as Fortran numbers it, which is how mpi4py hands one over. None: alone.
using Handle = std::optional<MPI_Fint>;

inline MPI_Comm comm_of(Handle handle) {
  return handle ? MPI_Comm_f2c(*handle) : MPI_COMM_NULL;
}

inline int rank_in(Handle handle) {
  int rank = 0;
  if (handle) MPI_Comm_rank(comm_of(handle), &rank);
  return rank;
}

/// A call into the library that does not hold the GIL, but calls back into Python.
class LongCall {
 public:
  /// The listener has the methods progress, message and warning.
  explicit LongCall(py::object listener) : listener_(std::move(listener)) {}

  /// Runs the library's work. If a callback raised an exception, that one leaves here: the library
  /// itself passes on only a message.
  auto make(const auto& work) {
    try {
      const py::gil_scoped_release released;
      auto outcome = work();
      if (!raised_) return outcome;
    } catch (const std::exception&) {
      if (!raised_) throw;
    }
    std::rethrow_exception(raised_);
  }

  /// For callbacks. Signal handlers run first, so that Ctrl-C raises KeyboardInterrupt.
  void in_python(const auto& action) {
    const py::gil_scoped_acquire acquired;
    try {
      if (PyErr_CheckSignals() != 0) throw py::error_already_set();
      action();
    } catch (const py::error_already_set&) {
      if (!raised_) raised_ = std::current_exception();
      throw std::runtime_error("Python raised an exception");
    }
  }

  Callbacks callbacks() {
    return {.progress =
                [this](const std::string& task, double share) {
                  if (is_due(shown_)) tell("progress", task, share);
                },
            .message = [this](const std::string& text) { tell("message", text); },
            .warning = [this](const std::string& text) { tell("warning", text); },
            .stop =
                [this] {
                  if (is_due(asked_)) in_python([] {});
                  return false;
                }};
  }

 private:
  using Clock = std::chrono::steady_clock;

  /// Getting the GIL from a busy thread takes 5 ms, which would show in the times measured.
  static bool is_due(Clock::time_point& last) {
    const Clock::time_point now = Clock::now();
    if (now - last < std::chrono::milliseconds(100)) return false;
    last = now;
    return true;
  }

  void tell(const char* method, const auto&... news) {
    in_python([&] { listener_.attr(method)(news...); });
  }

  py::object listener_;
  std::exception_ptr raised_;
  Clock::time_point shown_{}, asked_{};
};

/// `request` is a Request of apint/_parareal.py. Returns the fields of a PararealResult there.
py::tuple parareal_on_arrays(const py::object& request, Handle comm, const py::object& listener);

}  // namespace apint::python
