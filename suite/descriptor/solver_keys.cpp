#include <fmt/format.h>

#include "suite/descriptor/run_keys.hpp"
#include "suite/limits.hpp"

namespace apint {
namespace {

std::int64_t declare_samples(Keys& keys, const ProblemSpec& problem, double window) {
  const double usual = default_samples(problem.fastest_rate, window);
  if (usual > limits::samples && !keys.has("samples")) {
    keys.fault("samples",
               fmt::format("this window needs {:.3g} samples not to alias, and the limit is {}; "
                           "shorten it, or give fewer samples",
                           usual, limits::samples));
  }
  return keys.integer({"samples", "of the kernel; fewer give a note", "enough not to alias"}, 2,
                      limits::samples, usual <= limits::samples ? std::llround(usual) : 2);
}

void require_triads(Keys& keys, const ProblemSpec& problem) {
  if (!problem.fields.empty() && problem.degree != 2) {
    keys.fault("evaluation", fmt::format("triads need a quadratic nonlinear term, and that of {} "
                                         "is not; use quadrature",
                                         problem.type.name));
  } else if (problem.fastest_rate > 0 && problem.modes > most_modes_for_triads) {
    keys.fault("evaluation", fmt::format("the problem has about {} modes, and the limit for triads "
                                         "is {}; use quadrature",
                                         problem.modes, most_modes_for_triads));
  }
}

void declare_averaging(Keys& keys, const ProblemSpec& problem, std::optional<double> usual_window,
                       Averaging& averaging) {
  averaging.window =
      keys.number({"window", "in model time; it looks forward for `hmm`, and is centred otherwise",
                   "`hmm`: ΔT/ε^0.2"},
                  Range::positive(), usual_window);
  averaging.samples = declare_samples(keys, problem, averaging.window);
  averaging.kernel = keys.option<Kernel>({"kernel", "the samples' weights"}, {"bump", "gaussian"});
  averaging.sharpness = keys.number({"sharpness", "a in the bump exp(−a/(s(1−s)))"},
                                    {0, 1e6, false}, averaging.sharpness);
  averaging.evaluation = keys.option<Evaluation>(
      {"evaluation", "triads need a quadratic N, and `auto` takes the cheaper way by a fixed rule"},
      {"auto", "quadrature", "triads"});
  if (averaging.evaluation == Evaluation::triads) require_triads(keys, problem);
  averaging.cutoff = keys.number(
      {"cutoff", "triads whose weight is at most this are dropped; quadrature drops nothing"},
      {0, 1, true, false}, averaging.cutoff);
  averaging.ranks = static_cast<int>(keys.integer(
      {"ranks",
       "ranks that share the samples of a quadrature, at most those there are; it never changes "
       "the bits. A fine solver ignores it, since its ranks are busy with slices"},
      1, 1'000'000, 1));
}

void declare_method(Keys& keys, const Registry& registry, const ProblemSpec& problem,
                    double slice_length, SolverSpec& solver) {
  keys.define("slice_length", slice_length);
  const Method* method = find_named(
      registry.methods, keys.choice({"method", "the integrator"}, names_of(registry.methods)));
  if (method != nullptr) solver.method = *method;
  solver.step = keys.number({"step",
                             "a slice takes the fewest equal steps that are no longer; for an "
                             "adaptive method, the longest step",
                             "the slice length"},
                            Range::positive(), slice_length);
  if (const double steps = slice_length / solver.step; steps > limits::steps_per_slice) {
    keys.fault("step", fmt::format("a slice would take {:.3g} steps, and the limit is {:g}", steps,
                                   limits::steps_per_slice));
  }
  Branch adaptive{"method"};
  for (const Method& known : registry.methods) {
    if (known.adaptive) adaptive.values.push_back(known.name);
  }
  keys.when(adaptive, [&] {
    solver.tolerance =
        keys.number({"tolerance", "the error allowed in a step, relative to the solution"},
                    {1e-15, 1}, solver.tolerance);
  });
  if (method != nullptr && !method->adaptive && keys.has("tolerance")) {
    keys.fault("tolerance",
               method->name + " takes fixed steps; the tolerance of parareal is a key of the run");
  }
  std::optional<double> window;
  if (method == nullptr || method->averages_forward) {
    window = slice_length / std::pow(problem.epsilon(), 0.2);
  }
  keys.object(
      {"averaging", "average N over the fast waves ([method.md](method.md#averaging))",
       "none, but `hmm` always averages"},
      "averaging", solver.method.averages_forward ? Presence::implied : Presence::optional,
      [&](Keys& in) { declare_averaging(in, problem, window, solver.averaging.emplace()); });
}

}  // namespace

SolverSpec declare_solver(Keys& keys, const Key& key, const Registry& registry,
                          const ProblemSpec& problem, double slice_length) {
  SolverSpec solver;
  keys.object(key, "solver", Presence::required,
              [&](Keys& in) { declare_method(in, registry, problem, slice_length, solver); });
  return solver;
}

}  // namespace apint
