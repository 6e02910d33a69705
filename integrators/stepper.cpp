#include "integrators/stepper.hpp"

namespace apint {

Propagator Scheme::operator()(const MethodSetup& setup) const {
  const std::size_t modes = setup.problem.modes();
  const auto untimed = [term = setup.nonlinear](double, ConstModes u, Modes out) { term(u, out); };
  const Stepper<Vector> stepper = single(
      {setup.problem,
       setup.nonlinear_at ? vector_term(modes, setup.nonlinear_at) : vector_term(modes, untimed),
       setup.step, setup.steps, setup.tolerance});
  return [stepper, v = Vector(modes)](Modes u, int /*slice*/) mutable {
    v.copy_from(u);
    stepper(0, v);
    v.copy_to(u);
  };
}

}  // namespace apint
