#include "simulation/parareal_case.hpp"

#include "libcore/errors.hpp"
#include "libcore/fields.hpp"
#include "suite/descriptor/initial.hpp"
#include "suite/descriptor/read.hpp"

namespace apint {
namespace {

RunSpec simulated_spec(const Json& descriptor, std::size_t position) {
  const Registry registry = full_registry();
  RunSpec run =
      read_descriptor({"descriptor", descriptor, {}}, {.registry = registry, .examine = false})
          .runs.at(position);
  if (!run.coarse || run.coarse->method.adaptive || run.fine.method.adaptive ||
      (run.coarse->averaging && run.coarse->averaging->ranks > 1)) {
    throw InputError(run.name +
                     ": one cost for each slice describes only parareal with fixed steps, and "
                     "with an average on one rank");
  }
  return run;
}

}  // namespace

PararealCase::PararealCase(const Json& descriptor, std::size_t position)
    : spec(simulated_spec(descriptor, position)),
      problem(spec.problem->build()),
      initial(state_of(problem, initial_values(*spec.problem, problem))),
      coarse_solver(problem, *spec.coarse),
      fine_solver(problem, spec.fine),
      coarse(coarse_solver.propagator(spec.slice_length)),
      fine(fine_solver.propagator(spec.slice_length)) {
  options.slices = spec.slices;
  options.iterations = spec.iterations;
  options.tolerance = spec.tolerance;
  options.schedule = spec.schedule;
  options.distance = FieldDistance(problem);
}

}  // namespace apint
