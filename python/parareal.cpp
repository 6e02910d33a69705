/// The driver on NumPy arrays.

#include <pybind11/stl.h>

#include <algorithm>
#include <cmath>

#include "python/calls.hpp"

namespace apint::python {
namespace {

/// Converts between the driver's complex states and arrays of the user's shape and type.
template <class T>
class Arrays {
 public:
  using Array = py::array_t<T, py::array::c_style>;

  explicit Arrays(const py::array& like) : shape_(like.shape(), like.shape() + like.ndim()) {}

  /// A new array each time, since a solver may change or keep it.
  [[nodiscard]] Array from(ConstModes u) const {
    Array array(shape_);
    std::transform(u.begin(), u.end(), array.mutable_data(), [](Complex z) {
      if constexpr (std::is_floating_point_v<T>) {
        return static_cast<T>(z.real());
      } else {
        return static_cast<T>(z);
      }
    });
    return array;
  }

  [[nodiscard]] bool fits(const py::handle& value) const {
    if (!Array::check_(value)) return false;
    const auto array = py::reinterpret_borrow<Array>(value);
    return std::equal(shape_.begin(), shape_.end(), array.shape(), array.shape() + array.ndim());
  }

  /// For a value that fits.
  static void copy(const py::handle& value, Modes u) {
    std::copy_n(py::reinterpret_borrow<Array>(value).data(), u.size(), u.begin());
  }

 private:
  std::vector<py::ssize_t> shape_;
};

const char* status_word(Status status) {
  if (status == Status::ok) return "ok";
  return status == Status::diverged ? "diverged" : "not_converged";
}

template <class T>
py::tuple parareal_of(const py::object& request, const py::array& u0, Handle comm, LongCall& call) {
  const Arrays<T> arrays(u0);
  State initial(u0.size());
  arrays.copy(u0, initial);

  const auto propagator = [&](const char* name) -> Propagator {
    return [&, name, solver = py::object(request.attr(name))](Modes u, int slice) {
      call.in_python([&] {
        py::object next = solver(arrays.from(u), slice);
        if (!arrays.fits(next)) next = request.attr("conform")(next, name, slice);
        arrays.copy(next, u);
      });
    };
  };
  const Propagator coarse = propagator("coarse");
  const Propagator fine = propagator("fine");

  PararealOptions options{
      .slices = request.attr("slices").cast<int>(),
      .iterations = request.attr("iterations").cast<int>(),
      .tolerance = request.attr("tolerance").cast<std::optional<double>>(),
      .schedule = request.attr("is_bulk").cast<bool>() ? Schedule::bulk : Schedule::pipelined};
  const py::object distance = request.attr("distance");
  if (!distance.is_none()) {
    options.distance = [&](ConstModes a, ConstModes b) {
      double value = 0;
      call.in_python([&] { value = py::float_(distance(arrays.from(a), arrays.from(b))); });
      return value;
    };
  }
  const int rank = rank_in(comm);
  const py::object observer = request.attr("observer");
  const auto progress = call.callbacks().progress;
  const std::string task = "parareal";
  options.observer = [&](int iteration, int slice, ConstModes u) {
    if (!observer.is_none()) call.in_python([&] { observer(iteration, slice, arrays.from(u)); });
    if (rank != 0) return;
    const int sweeps = std::min(options.iterations, options.slices) + 1;
    progress(task, (iteration + (slice + 1.0) / options.slices) / sweeps);
  };

  PararealResult result = call.make([&] {
    return comm ? parareal(comm_of(comm), initial, coarse, fine, options)
                : parareal(initial, coarse, fine, options);
  });
  result.final_state.resize(initial.size(), Complex(NAN, NAN));
  return py::make_tuple(arrays.from(result.final_state), result.updates, status_word(result.status),
                        result.iterations, result.diverged_slice);
}

}  // namespace

py::tuple parareal_on_arrays(const py::object& request, Handle comm, const py::object& listener) {
  LongCall call(listener);
  const py::array u0 = request.attr("u0");
  if (Arrays<double>(u0).fits(u0)) return parareal_of<double>(request, u0, comm, call);
  if (Arrays<Complex>(u0).fits(u0)) return parareal_of<Complex>(request, u0, comm, call);
  if (Arrays<float>(u0).fits(u0)) return parareal_of<float>(request, u0, comm, call);
  if (Arrays<std::complex<float>>(u0).fits(u0)) {
    return parareal_of<std::complex<float>>(request, u0, comm, call);
  }
  throw py::type_error("u0: expected a contiguous array of real or complex numbers");
}

}  // namespace apint::python
