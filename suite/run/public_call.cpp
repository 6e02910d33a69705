#include "apint/experiment.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/files.hpp"
#include "suite/io/json.hpp"
#include "suite/result/file.hpp"
#include "suite/run/experiment.hpp"

namespace apint {
namespace {

DescriptorSource source_of(const std::string& descriptor, const ExperimentOptions& options) {
  const std::size_t first = descriptor.find_first_not_of(" \t\r\n");
  if (first == std::string::npos || descriptor[first] != '{')
    return {.name = descriptor, .settings = options.settings};
  return {.name = "result", .text = descriptor, .settings = options.settings};
}

ExperimentResult shared_result(Experiment& experiment, const Comm& comm) {
  Result result;
  ExperimentResult shared;
  comm.on_root([&] {
    result = experiment.result();
    shared.json = format_result(result);
  });
  comm.broadcast(shared.json);
  if (!comm.is_root()) result = result_from(Json::parse(shared.json), "result");
  shared.name = result.name;
  for (const Run& run : result.runs) {
    const RunBase& base = base_of(run);
    shared.runs.push_back({base.name,
                           base.status,
                           base.error,
                           {base.final_state.begin(), base.final_state.end()},
                           base.warnings});
  }
  return shared;
}

ExperimentResult run_on(const Comm& comm, const DescriptorSource& source, const Registry& additions,
                        const ExperimentOptions& options) {
  if (!(options.checkpoint_interval >= 0))
    throw InputError("checkpoint_interval: expected at least 0");
  FullRegistry registry;
  comm.together([&] { registry = full_registry(additions); });
  const Descriptor descriptor = load_descriptor(source, registry, comm);
  const auto writes = [](const RunSpec& run) { return run.record && run.record->netcdf; };
  if (std::ranges::any_of(descriptor.runs, writes))
    comm.on_root([&] { require_writable_folder(options.folder); });

  Experiment experiment(descriptor, registry, comm, options);
  try {
    experiment.run();
  } catch (const Stopped&) {
    const FirstFailure& failure = experiment.callback_failure();
    try {
      comm.share_failure(failure);
    } catch (const SharedFailure&) {
      if (failure) failure.rethrow();  // The rank whose callback threw gets that exception.
      throw;
    }
    throw;
  }
  return shared_result(experiment, comm);
}

}  // namespace

ExperimentResult run_experiment(const std::string& descriptor, const Registry& additions,
                                MPI_Comm comm, const ExperimentOptions& options) {
  std::optional<Comm> ranks;
  if (comm != MPI_COMM_NULL) {
    int is_started = 0;
    MPI_Initialized(&is_started);
    if (is_started == 0) throw InputError("MPI is not started; pass MPI_COMM_NULL to work alone");
    ranks.emplace(comm);
  }
  try {
    return run_on(ranks ? *ranks : Comm::alone(), source_of(descriptor, options), additions,
                  options);
  } catch (const SharedFailure& failure) {
    if (failure.is_bad_input()) throw InputError(failure.what());
    throw;
  }
}

}  // namespace apint
