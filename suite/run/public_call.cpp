#include "apint/experiment.hpp"
#include "libcore/errors.hpp"
#include "suite/descriptor/load.hpp"
#include "suite/io/json.hpp"
#include "suite/result/file.hpp"
#include "suite/run/experiment.hpp"

namespace apint {
namespace {

/// Gives all ranks the result that rank 0 has.
ExperimentResult shared_result(Result result, const Comm& comm) {
  ExperimentResult shared;
  comm.on_root([&] { shared.json = format_result(result); });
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
  FullRegistry registry;
  comm.together([&] { registry = full_registry(additions); });
  const Descriptor descriptor = load_descriptor(source, registry, comm);
  Result result;
  run_descriptors({&descriptor, 1}, registry, comm, options,
                  [&](std::size_t, const Result& made, bool) { result = made; });
  return shared_result(std::move(result), comm);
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
    return run_on(ranks ? *ranks : Comm::alone(), source_of(descriptor, options.settings),
                  additions, options);
  } catch (const SharedFailure& failure) {
    if (failure.is_bad_input()) throw InputError(failure.what());
    throw;
  }
}

}  // namespace apint
