#include "simulation/parareal_case.hpp"

#include "libcore/errors.hpp"
#include "libcore/fields.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/descriptor/read.hpp"

namespace apint {
namespace {

RunSpec simulated_spec(const Json& descriptor, std::size_t position) {
  const FullRegistry registry = full_registry();
  RunSpec run =
      read_descriptor({"descriptor", descriptor, {}}, {.registry = registry, .examine = false})
          .runs.at(position);
  const auto has_one_cost = [](const SolverSpec& solver) {
    return !solver.method.adaptive && !solver.nested;
  };
  if (!run.coarse || !has_one_cost(*run.coarse) || !has_one_cost(run.fine) ||
      (run.coarse->averaging && run.coarse->averaging->ranks > 1)) {
    throw InputError(run.name +
                     ": only parareal with two levels, fixed steps and an average on one rank "
                     "can be simulated");
  }
  return run;
}

}  // namespace

PararealCase::PararealCase(const Json& descriptor, std::size_t position)
    : spec(simulated_spec(descriptor, position)),
      problem(spec.problem->build()),
      initial(state_of(problem, initial_values(*spec.problem, problem))),
      level(Comm::alone(), problem, *spec.coarse, spec.fine, spec.slices, spec.slice_length) {
  options.slices = spec.slices;
  options.iterations = spec.iterations;
  options.tolerance = spec.tolerance;
  options.schedule = spec.schedule;
  options.update = std::bind_front(&FieldDistance::across, FieldDistance(problem));
}

}  // namespace apint
