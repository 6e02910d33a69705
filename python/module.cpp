/// apint._core: the library as the package's Python code calls it.

#include <pybind11/functional.h>
#include <pybind11/stl.h>

#include "python/bridge/bridge.hpp"
#include "python/calls.hpp"

namespace apint::python {
namespace {

using Strings = std::vector<std::string>;

std::string run(const std::string& descriptor, const Strings& settings, const std::string& folder,
                const std::optional<std::string>& checkpoint, double checkpoint_interval,
                Handle comm, const py::object& listener) {
  LongCall call(listener);
  const ExperimentOptions options{.settings = settings,
                                  .folder = folder,
                                  .checkpoint = checkpoint,
                                  .checkpoint_interval = checkpoint_interval,
                                  .callbacks = call.callbacks()};
  return call.make([&] { return run_experiment(descriptor, {}, comm_of(comm), options).json; });
}

bridge::Described tune(const std::string& descriptor, const Strings& settings,
                       const std::string& run, int ranks, double error, bool against_reference,
                       std::optional<double> seconds, const std::set<std::string>& without,
                       const py::object& listener) {
  LongCall call(listener);
  const Callbacks callbacks = call.callbacks();
  return call.make([&] {
    return bridge::tune(descriptor, settings,
                        {run, ranks, error, against_reference, seconds, without}, callbacks);
  });
}

std::optional<std::string> first_offer(Handle comm, const std::optional<std::string>& offer) {
  return bridge::first_offer(comm_of(comm), offer);
}

int run_command(Strings words) {
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  return run_program(static_cast<int>(words.size()), arguments.data());
}

/// A message goes as bytes, since a path in it need not be UTF-8.
void raise_in_python(const char* kind, const std::exception& error) {
  const py::module_ errors = py::module_::import("apint._errors");
  PyErr_SetObject(errors.attr(kind).ptr(),
                  errors.attr("message_of")(py::bytes(error.what())).ptr());
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const std::invalid_argument& error) {
    raise_in_python("InputError", error);
  } catch (const std::runtime_error& error) {
    raise_in_python("Failure", error);
  }
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  py::register_local_exception_translator(translate);
  const py::call_guard<py::gil_scoped_release> without_gil;
  module.def("run", &run);
  module.def("tune", &tune);
  module.def("parareal", &parareal_on_arrays);
  module.def("check", &bridge::check, without_gil);
  module.def("compare", &bridge::compare, without_gil);
  module.def("result_text", &bridge::result_text, without_gil);
  module.def("descriptor_text", &bridge::descriptor_text, without_gil);
  module.def("summary", &bridge::summary, without_gil);
  module.def("display", &bridge::display, without_gil);
  module.def("net_text", &bridge::net_text);
  module.def("version", &bridge::version);
  module.def("mpi_library", &bridge::mpi_library);
  module.def("start_world", &bridge::start_world, without_gil);
  module.def("end_world", &bridge::end_world, without_gil);
  module.def("rank_in", &rank_in);
  module.def("first_offer", &first_offer, without_gil);
  module.def("run_command", &run_command, without_gil);
}

}  // namespace apint::python
