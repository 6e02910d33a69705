// Your own integrator: Heun's method on the integrating-factor variable. Like the built-in ones it
// can be a serial, coarse or fine solver, with or without averaging, for every problem.
//
//   cmake -S . -B build -DCMAKE_BUILD_TYPE=Release && cmake --build build
//   build/heun run order.json
//
// The step is halved twice, and the errors are 1.6e-04, 3.8e-05 and 9.1e-06: order 2.

#include <apint/program.hpp>

class Heun {
 public:
  explicit Heun(const apint::MethodSetup& setup)
      : nonlinear_(setup.nonlinear),
        h_(setup.step),
        steps_(setup.steps),
        flow_(setup.problem.modes()),
        stage_(flow_.size()),
        slope_(flow_.size()) {
    const apint::Problem& problem = setup.problem;
    for (std::size_t j = 0; j < flow_.size(); ++j) {
      const apint::Complex eigenvalue(problem.damping.empty() ? 0 : problem.damping[j],
                                      -problem.frequencies[j] / problem.epsilon);
      flow_[j] = std::exp(h_ * eigenvalue);
    }
  }

  // v = e^(hA) (u + h N(u));  u = e^(hA) (u + h/2 N(u)) + h/2 N(v)
  void operator()(apint::Modes u, int /*slice*/) {
    for (std::int64_t step = 0; step < steps_; ++step) {
      nonlinear_(u, slope_);
      for (std::size_t j = 0; j < u.size(); ++j) {
        stage_[j] = flow_[j] * (u[j] + h_ * slope_[j]);
        u[j] = flow_[j] * (u[j] + h_ / 2 * slope_[j]);
      }
      nonlinear_(stage_, slope_);
      for (std::size_t j = 0; j < u.size(); ++j) u[j] += h_ / 2 * slope_[j];
    }
  }

 private:
  apint::NonlinearTerm nonlinear_;
  double h_;
  std::int64_t steps_;
  apint::State flow_, stage_, slope_;
};

int main(int argc, char** argv) {
  const apint::Method heun{.name = "heun",
                           .description = "Heun's method with an integrating factor",
                           .order = 2,
                           .stages = 2,
                           .make = [](const apint::MethodSetup& setup) { return Heun(setup); }};
  return apint::run_program(argc, argv, {.methods = {heun}});
}
